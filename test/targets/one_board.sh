#!/bin/sh
# Runs the self-test in $BUILD/selftest on the emulated board that is named.
set -eu
. test/targets/boards.sh
board "$1"
[ "$1" != avr ] || CPU="$CPU -std=c99 -DORTHOFIT_NO_F64" # its double is its float, and RAM is short
${PREFIX}gcc $CPU -Os -fno-math-errno -ffunction-sections -fdata-sections -Wl,--gc-sections $LINK \
    -Iinclude -I"$BUILD/selftest" -o "$BUILD/selftest/$1.elf" test/selftest/main.c \
    "$BUILD/selftest/orthofit_selftest.c" src/*.c -lm
status=0
run_on_board "$BUILD/selftest/$1.elf" >"$BUILD/selftest/$1.log" || status=$?
cat "$BUILD/selftest/$1.log"
grep -q ' passed, 0 failed' "$BUILD/selftest/$1.log"
exit $status
