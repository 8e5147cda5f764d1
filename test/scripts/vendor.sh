# `make vendor`: each call alone and all together, in both precisions, against the whole library.
. test/scripts/outside.sh
. "$ROOT/test/targets/boards.sh"

SAME='-std=c99 -Os -fno-math-errno -ffp-contract=off -ffunction-sections -fdata-sections'
EVERY=$(sed -n 's/^[a-z].*[ *]orthofit_\([a-z_0-9]*\)_f32(.*/\1/p' "$ROOT"/include/*.h | grep -v '^residual$')
SMALL_STREAM='small_stream_init small_stream_add small_stream_forget small_stream_fit'

vendor() { # CALLS [SETTING...]: into ./v
    calls=$1
    shift
    rm -rf v && make -s -C "$ROOT" BUILD="$BUILD" vendor OUT="$SCRATCH/v" CALLS="$calls" "$@"
}

only() { # PRECISION
    [ "$1" = f32 ] && echo -DORTHOFIT_NO_F64 || echo -DORTHOFIT_NO_F32
}

sorting=
flash_of() { # OBJECT PRECISION CALLS
    set -- "$1" $(printf "orthofit_%s_$2 " $3)
    object=$1
    shift
    ${PREFIX}gcc $CPU -nostartfiles $sorting -Wl,--defsym=__flash_size=1M,--gc-sections,-e,"$1" $(printf ' -u %s' "$@") -o flash.elf "$object" -lm &&
        ${PREFIX}size flash.elf | awk 'NR == 2 { print $1 + $2 }'
}

# The whole library's symbols are weak, so that the vendored ones can take their place in its self-test.
board cortex-m4f
for precision in f32 f64; do
    cc $SAME -DORTHOFIT_PORTABLE $(only $precision) -c -o whole-$precision.o "$DIST/orthofit.c"
    cc $SAME -O1 $(only $precision) -I"$DIST" -r -o suite-$precision.o "$DIST/orthofit_selftest.c" "$DIST/orthofit_selftest_main.c"
    cc -o whole suite-$precision.o whole-$precision.o -lm && ./whole >bits-$precision.txt
    objcopy --weaken whole-$precision.o
    ${PREFIX}gcc $CPU $SAME -DORTHOFIT_PORTABLE $(only $precision) -c -o arm-$precision.o "$DIST/orthofit.c"
done

is_sound() { # CALLS PRECISION
    vendor "$1" PRECISION="$2" &&
        cc $SAME $STRICT $FLIGHT_WARNINGS -c -o part.o v/orthofit.c &&
        clang -std=c99 $STRICT -O2 -fsyntax-only v/*.c &&
        cc -std=c99 $STRICT -o own part.o v/orthofit_selftest*.c -lm && ./own &&
        cc -o mixed suite-$2.o part.o whole-$2.o -lm && ./mixed | cmp - bits-$2.txt &&
        ${PREFIX}gcc $CPU $SAME $STRICT $FLIGHT_WARNINGS -c -o arm.o v/orthofit.c &&
        echo "flash: $(flash_of arm.o "$2" "$1"), of $(flash_of arm-$2.o "$2" "$1")" | awk '{ print; exit $2 + 0 > $4 }'
}

for precision in f32 f64; do
    for call in $EVERY; do
        expect "$call alone, in $precision" is_sound "$call" $precision
    done
    # These are the whole library's sections in another order, which changes the padding unless they are sorted.
    sorting=-Wl,--sort-section=alignment
    expect "all together, in $precision" is_sound "$(echo $EVERY)" $precision
    sorting=
    expect 'and with every vector' cmp bits-$precision.txt /dev/stdin <<END
$(./own)
END
done

has_vectors() { # CALLS
    is_sound "$1" f32 && says 0 ': [1-9][0-9]* passed, 0 failed' ./own
}
for calls in 'factor solve' 'factor_scaled solve_refined covariance' 'factor null_space' 'polyfit polyval' 'tls tls_covariance' \
    'stream_init stream_add stream_fit' 'stream_init stream_add stream_forget stream_ls' 'stream_init stream_add stream_mixed_tls'; do
    expect "$calls" has_vectors "$calls"
done

is_within() { # CALLS LINES
    has_vectors "$1" && [ "$(grep -c '' v/orthofit.c)" -le "$2" ] &&
        ! grep -E 'API\(|NAMED|PRECISION\b[^=]|TUNED|VECTOR_BYTES|#include "orthofit.c"|#if [01]' v/orthofit.c
}
for job in line_fit:450 "$SMALL_STREAM:550" small_fit:1500 ls:2250 bounded_ls:2250 nonlinear_fit:2300 'ls tls:2950'; do
    expect "the lines of $job" is_within "${job%:*}" "${job#*:}"
done

runs_on() { # BOARD CALLS [SETTING]
    vendor "$2" ${3:-} && board "$1" &&
        (cd "$ROOT" && ${PREFIX}gcc $CPU -std=gnu99 ${LEVEL:--Os} $FLIGHT_WARNINGS -c -o "$SCRATCH/part.o" "$SCRATCH/v/orthofit.c" &&
            ${PREFIX}gcc $CPU -std=gnu99 -Os -fdata-sections $LINK -Wl,--gc-sections -o "$SCRATCH/board.elf" "$SCRATCH"/part.o "$SCRATCH"/v/orthofit_selftest*.c -lm) &&
        says 0 ': [1-9][0-9]* passed, 0 failed' run_on_board ./board.elf
}
for calls in line_fit "$SMALL_STREAM" small_fit bounded_ls; do
    expect "$calls on an AVR" runs_on avr "$calls"
done
expect 'ls and tls on a Cortex-M0' runs_on cortex-m0 'ls tls'
expect 'the classic two on a Cortex-M4F' runs_on cortex-m4f 'mb02qd mb02md'
LEVEL=-O2
for target in host cortex-m0 cortex-m4f cortex-m55; do
    expect "the tuned kernels on $target" runs_on $target 'ls tls nonlinear_fit' KERNELS=tuned
done

ignores_order() {
    vendor 'tls ls ls' && mv v first && vendor 'ls tls' && diff -r first v
}
is_made_again() {
    command=$(sed -n '2s/^ \* Made by: \(.*\) \*\/$/\1/p' v/orthofit.c) &&
        eval "$command -s -C \"\$ROOT\" BUILD=\"\$BUILD\" OUT=\"\$SCRATCH/a folder\"" && diff -r 'a folder' v
}
refuses() { # PATTERN CALLS [SETTING]
    says 2 "$1" vendor "$2" ${3:-} && [ ! -e v ]
}
builds_the_readme() {
    vendor line_fit && cc -Iv -o fit fit.c v/orthofit.c -lm && solves ./fit && c++ -fsyntax-only -x c++ v/orthofit.h
}
expect 'the order of the names' ignores_order
expect 'its first lines make it again' is_made_again
expect 'an unknown name' refuses 'small_stream_add' 'ls lsq'
expect 'no name' refuses 'line_fit' ''
expect 'an unknown precision' refuses 'f32 or f64' ls PRECISION=f16
expect "the README's program" builds_the_readme

finish vendor
