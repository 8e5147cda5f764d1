#!/bin/sh
# The formatter, the linters and the type checks. Run it through `make lint`.
set -eu
STRICT='-std=c99 -pedantic -Wall -Wextra -Wconversion -Wdouble-promotion -Wvla -Wshadow -Werror'

tidy() { # FLAGS FILE...
    flags=$1
    shift
    printf '%s\n' "$@" | xargs -P 2 -I FILE clang-tidy --quiet --checks="${CHECKS:-}" FILE -- -Iinclude $flags 2>"$BUILD/tidy.log" ||
        { grep -v 'generated\.$' "$BUILD/tidy.log"; return 1; }
}

find include src test docs -name '*.[ch]' -o -name '*.inc' -o -name '*.ino' -o -name '*.[ch]pp' | xargs clang-format --dry-run -Werror
flake8 vectors test
mypy --strict --ignore-missing-imports --cache-dir "$BUILD/mypy" vectors/*.py

for compiler in gcc clang; do
    $compiler $STRICT -Iinclude -fsyntax-only src/*.c src/cli/*.c src/cli/*/*.c src/package/*.c docs/examples/*.c
done

sh test/scripts/layers.sh

# The second half of the header must be the first, word for word, in double.
words() { # FROM TO
    sed -n "/$1/,/$2/p" include/orthofit.h | sed '1d; $d; s/^ *\* //; s/_f32/_f64/g; s/_F32/_F64/g; s/float/double/g' | tr -d ' \n'
}
[ "$(words '= Single precision' '= Double precision')" = "$(words '= Double precision' '= Workspace')" ] ||
    { echo 'include/orthofit.h: the two precisions differ' && exit 1; }

tidy '-std=c99 -DORTHOFIT_FORTRAN' src/*.c src/cli/*.c src/cli/*/*.c src/package/*.c docs/examples/*.c
tidy '-x c -std=c99 -Os' src/kernel/eight.h # the unrolled loops
tidy "-std=c99 -DPRECISION=64 -DHALF=1 -I$BUILD/dist" test/peer/*.c test/unit/*.c test/selftest/*.c test/bench/drift.c test/bench/outliers.c \
    test/fuzz/library/*.c test/proof/*.c test/targets/guards.c test/targets/long_stream.c test/targets/plain_nonlinear.c test/targets/callers.c
tidy -std=gnu99 test/bench/nonlinear.c
CHECKS=-bugprone-suspicious-include tidy -std=c99 "$BUILD/dist/orthofit_selftest.c"
tidy '--target=arm-none-eabi -mcpu=cortex-m4 -mfloat-abi=hard -isystem /usr/lib/picolibc/arm-none-eabi/include -DTICKS_PER_INSTRUCTION=1 -DLEVEL=__DATE__ -DWITH_REPORT' \
    test/targets/stack.c test/targets/flush_to_zero.c $(ls test/bench/emulated/*.c | grep -v avr.c)
tidy '--target=avr -mmcu=atmega1284p -isystem /usr/lib/avr/include -DLEVEL=__DATE__' test/targets/avr_console.c test/bench/emulated/avr.c
# The path analysis would spend minutes inside Eigen.
CHECKS='-clang-analyzer-*' tidy "-std=c++17 -isystem $EIGEN" test/bench/*.cpp test/bench/emulated/*.cpp
echo 'lint: clean'
