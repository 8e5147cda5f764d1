# The library under the flags that firmware is built with: its warnings, and its fast arithmetic.
. test/scripts/outside.sh
. "$ROOT/test/targets/boards.sh"

is_quiet() { # BOARD FLAGS...
    board "$1"
    shift
    ${PREFIX}gcc $CPU -std=gnu99 $FLIGHT_WARNINGS "$@" -I"$ROOT/include" -fsyntax-only "$ROOT"/src/*.c &&
        ${PREFIX}gcc $CPU -std=gnu99 $FLIGHT_WARNINGS "$@" -fsyntax-only "$DIST/orthofit.c" "$DIST/orthofit_selftest.c"
}

# -Wcast-align and some others come from later passes than the syntax.
compiles_quietly() { # BOARD FLAGS...
    board "$1"
    shift
    ${PREFIX}gcc $CPU $FLIGHT_WARNINGS "$@" -c -o quiet.o "$DIST/orthofit.c"
}

leaves_the_warning_on() {
    printf '#include "orthofit.c"\nint same(float x, float y);\nint same(float x, float y) { return x == y; }\n' >user.c &&
        says 1 'user.c:3.*float-equal' gcc $FLIGHT_WARNINGS -I"$DIST" -fsyntax-only user.c
}

# Only the library gets the flags. A program linked with them would also flush subnormal numbers.
build_with() { # FOLDER COMPILER FLAGS...
    folder=$1
    shift
    "$@" -DORTHOFIT_NO_F64 -I"$DIST" -c -o library.o "$folder/orthofit.c" &&
        cc -O1 -I"$DIST" -o long_stream "$ROOT/test/targets/long_stream.c" library.o -lm &&
        cc -I"$DIST" -o quick quick.o quick_main.o library.o -Wl,--gc-sections -lm
}

keeps_its_sums() { # COMPILER FLAGS...
    build_with "$DIST" "$@" && ./long_stream && ./quick
}

# The control: with its guard taken out, the library must fail both.
lost_sums_are_noticed() {
    mkdir -p unguarded && sed 's/define SUMS_ROUND_AS_WRITTEN 0/define SUMS_ROUND_AS_WRITTEN 1/' "$DIST/orthofit.c" >unguarded/orthofit.c &&
        build_with unguarded "$@" && ! ./long_stream && says 1 'FAIL f32 line-compensated-sums' ./quick
}

for constants in '' -fsingle-precision-constant; do
    for target in 'cortex-m4f -Os' 'cortex-m7 -O2' 'cortex-m55 -O2' 'cortex-m0 -Os' 'avr -Os' 'host -O2 -mavx2 -DORTHOFIT_FORTRAN'; do
        expect "no warning for $target $constants" is_quiet $target $constants
    done
done
expect 'nor from the optimizer' compiles_quietly cortex-m4f -Os -fsingle-precision-constant
expect 'nor from Clang' clang $FLIGHT_WARNINGS -Wno-unknown-warning-option -O2 -fsyntax-only "$DIST/orthofit.c"
expect "a user's own comparison is still warned of" leaves_the_warning_on

cc -DORTHOFIT_NO_F64 -ffunction-sections -fdata-sections -c -o quick.o "$DIST/orthofit_selftest.c"
cc -DORTHOFIT_NO_F64 -DQUICK -c -o quick_main.o "$DIST/orthofit_selftest_main.c"
expect 'Clang, unsafe math' keeps_its_sums clang -Os -funsafe-math-optimizations
expect 'Clang, fast but not finite' keeps_its_sums clang -O2 -ffast-math -fno-finite-math-only
expect 'GCC, associative math' keeps_its_sums gcc -Os -fassociative-math -fno-signed-zeros -fno-trapping-math
expect 'the quick self-test notices lost sums' lost_sums_are_noticed clang -Os -funsafe-math-optimizations

# The same program on the whole library and on the plain one, under the sanitizers.
plain_nonlinear() { # FLAG
    clang -O1 -fsanitize=address,undefined -fno-sanitize-recover=all -ffp-contract=off -DORTHOFIT_NO_F64 $1 -I"$DIST" \
        -o plain "$ROOT/test/targets/plain_nonlinear.c" "$DIST/orthofit.c" -lm && ./plain
}
plain_nonlinear '' >whole.txt
plain_nonlinear -DORTHOFIT_PLAIN_NONLINEAR >plain.txt
expect 'the whole library takes differences and bounds' says 0 '^refused 0 of 3$' cat whole.txt
expect 'the plain one refuses them' says 0 '^refused 3 of 3$' cat plain.txt
expect 'and keeps every other bit' [ "$(grep -c '^fit' plain.txt)" -eq 400 -a "$(grep '^fit' whole.txt)" = "$(grep '^fit' plain.txt)" ]

finish flags
