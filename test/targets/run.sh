#!/bin/sh
# Cross-compiles the two-file library with the self-test, and runs it under emulation: tuned, and
# portable, where the hashes of all results must be the same everywhere.
. test/targets/boards.sh
OUT=$BUILD/targets
DIST=$BUILD/dist
PORTABLE='-DORTHOFIT_PORTABLE -ffp-contract=off'
WARNINGS='-pedantic -Wall -Wextra -Wconversion -Wdouble-promotion -Wvla -Werror'
rm -rf "$OUT" && mkdir -p "$OUT"

# job NAME BOARD COMPILER FLAGS...: leaves what the board printed in NAME.log.
job() {
    name=$1 compiler=$3
    board "$2"
    shift 3
    {
        ${COMPILE_LIBRARY:-${PREFIX}$compiler $CPU} "$@" $WARNINGS -ffunction-sections -fdata-sections -c -o "$OUT/$name.o" "$DIST/orthofit.c" &&
            ${PREFIX}$compiler $CPU "$@" -ffunction-sections -fdata-sections -I"$DIST" $LINK $COLLECT -o "$OUT/$name.elf" \
                "$OUT/$name.o" "$DIST/orthofit_selftest.c" test/selftest/main.c -lm &&
            run_on_board "$OUT/$name.elf" || echo 'FAIL: it did not build, did not end, or ended badly'
    } >"$OUT/$name.log" 2>&1
}
COLLECT=-Wl,--gc-sections

# guards NAME BOARD: every call between guard words, on the library that the job NAME left.
guards() {
    board "$2"
    for half in 1 2; do
        ${PREFIX}gcc $CPU -std=gnu99 -Os -DHALF=$half -Iinclude $LINK $COLLECT -o "$OUT/guards-$1.elf" test/targets/guards.c "$OUT/$1.o" -lm &&
            run_on_board "$OUT/guards-$1.elf" || echo 'FAIL: it did not build, did not end, or ended badly'
    done >"$OUT/guards-$1.log" 2>&1
}

# The Cortex-M55's board has no room for both precisions at -O2, and its vectors hold only floats.
precisions_for() {
    [ "$1" != cortex-m55 ] || echo -DORTHOFIT_NO_F64
}

portable_jobs() {
    for level in -O0 -O1 -O2 -O3 -Os; do
        job "same-gcc$level" host gcc $level $PORTABLE -march=native
        job "same-clang$level" host clang $level $PORTABLE -march=native
    done
    (COLLECT='' WARNINGS='' && job same-tcc host tcc -DORTHOFIT_PORTABLE)
    for name in $MICROCONTROLLERS aarch64 s390x; do
        job "same-$name" "$name" gcc -O2 $PORTABLE
    done
    job small-cortex-m4f cortex-m4f gcc -Os -fno-math-errno
    job quick-avr avr gcc -std=c99 -Os -DQUICK
    guards small-cortex-m4f cortex-m4f
    guards quick-avr avr
}

tuned_jobs() {
    for name in $MICROCONTROLLERS aarch64 s390x; do
        job "tuned-$name" "$name" gcc -O2 -fno-math-errno $(precisions_for "$name")
    done
    for name in cortex-m0 cortex-m4f cortex-m55; do
        guards "tuned-$name" "$name"
    done
    (COMPILE_LIBRARY=clang_for_board && job clang-cortex-m55 cortex-m55 gcc -O2 -fno-math-errno -DORTHOFIT_NO_F64)
    job fast-gcc host gcc -Ofast -march=native
    job fast-clang host clang -Ofast
    (COLLECT="$COLLECT test/targets/flush_to_zero.c" && job fast-cortex-m4f cortex-m4f gcc -Ofast)
}

portable_jobs &
tuned_jobs
wait

passed=0
failed=0
for log in "$OUT"/*.log; do
    name=$(basename "$log" .log)
    hashes=$(grep -o 'hash [0-9a-f]*' "$log" | tr '\n' ' ')
    case $name in same-*) wanted=$(grep -o 'hash [0-9a-f]*' "$OUT/same-gcc-O0.log" | tr '\n' ' ') ;; *) wanted=$hashes ;; esac
    if ! grep -q FAIL "$log" && grep -q ': [1-9][0-9]* passed, 0 failed' "$log" && [ "$hashes" = "$wanted" ]; then
        passed=$((passed + 1))
        printf '%-18s %s\n' "$name" "$(grep -E 'hash|passed' "$log" | sed 's/, 0 skipped//; s/golden vectors: //' | paste -s -d ' ' -)"
    else
        failed=$((failed + 1))
        echo "FAIL $name" && tail -n 8 "$log"
    fi
done
echo "targets: $passed passed, $failed failed"
[ "$failed" -eq 0 ]
