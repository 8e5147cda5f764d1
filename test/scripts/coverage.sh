#!/bin/sh
# Which lines and branches of the library the unit tests and golden vectors reach, over both
# precisions and five sets of kernels. A line that none reaches must be listed in `unreached`.
set -eu
OUT=$BUILD/coverage
mkdir -p "$OUT" && rm -f "$OUT"/*.json "$OUT"/*.lcov

measure() { # NAME FLAGS PROGRAM...
    folder=$OUT/$1 flags=$2
    shift 2
    MAKEFLAGS='' make -s -j2 BUILD="$folder" CC=clang CFLAGS="-O1 $flags -fprofile-instr-generate -fcoverage-mapping" \
        $(printf "$folder/test/%s " "$@")
    for name; do
        program=$folder/test/$name
        LLVM_PROFILE_FILE=$program.raw "$program" >"$program.log" || { cat "$program.log" && exit 1; }
        llvm-profdata merge -o "$program.data" "$program.raw"
        llvm-cov export -format=lcov -instr-profile "$program.data" "$program" src >"$folder-$name.lcov"
        llvm-cov export -skip-functions -skip-expansions -instr-profile "$program.data" "$program" src >"$folder-$name.json"
    done
}

measure vector '-mavx2 -mfma' unit32-tuned unit64-tuned unit32-portable unit64-portable golden-tuned
# Told of no vector unit, it takes the tuned kernels of a Cortex-M4F.
measure scalar -U__SSE2__ unit32-tuned
# Without optimization, the inner loops stay loops.
measure loops -O0 golden-tuned
# With no floating-point unit, the products are worked out in integers.
measure soft -D__SOFTFP__ unit32-tuned
/usr/bin/python3 -B test/scripts/coverage.py "$OUT" test/scripts/unreached
