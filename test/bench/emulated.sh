#!/bin/sh
# Instruction counts under emulation, as Markdown: Cortex-M4F beside Eigen, and Helium and NEON
# beside the plain forms.
set -eu
. test/targets/boards.sh
OUT=$BUILD/bench
FLAGS='-O2 -fno-math-errno -ffunction-sections -fdata-sections -Iinclude'
mkdir -p "$OUT"

# counts NAME CLOCK ARGUMENTS...
counts() {
    name=$1 clock=$2
    shift 2
    ${PREFIX}gcc $CPU $FLAGS $LINK -Wl,--defsym=__stack_size=65536 -DCLOCK_HZ="$clock" -o "$OUT/$name.elf" \
        test/bench/emulated.c src/orthofit_f32.c "$@" -lm
    RUN="${RUN% -kernel} -icount shift=0 -kernel" run_on_board "$OUT/$name.elf" >"$OUT/$name.txt" ||
        { cat "$OUT/$name.txt" && exit 1; }
}

# traced NAME ARGUMENTS...: the same from a log of every instruction, one to a line.
traced() {
    name=$1
    shift
    ${PREFIX}gcc $FLAGS $LINK -o "$OUT/$name.elf" test/bench/emulated.c src/orthofit_f32.c "$@" -lm
    $RUN -singlestep -d exec,nochain "$OUT/$name.elf" 2>&1 >"$OUT/shapes.txt" |
        awk '/trace_mark/ { if (++marks % 2 == 0) print NR - start; start = NR }' >"$OUT/counts.txt"
    cut -d ' ' -f 1-3 "$OUT/shapes.txt" | paste -d ' ' - "$OUT/counts.txt" >"$OUT/$name.txt"
}

# Reads "solver m n ours theirs".
table() {
    printf '\n| %s | %s | Times fewer |\n|---|---|---|---|\n' "$1" "$2"
    awk '{ printf "| %s %d x %d | %d | %d | %.2f |\n", $1, $2, $3, $4, $5, $5 / $4; sum += log($5 / $4) }
         NR % 4 == 0 { printf "| %s, geometric mean | | | **%.2f** |\n", $1, exp(sum / 4); sum = 0 }'
}

board cortex-m4f
[ "$OUT/eigen-m4f.o" -nt test/bench/emulated_eigen.cpp ] ||
    ${PREFIX}g++ ${CPU% --specs=*} $FLAGS -std=c++17 -DNDEBUG -fno-exceptions -fno-use-cxa-atexit -fno-threadsafe-statics \
        -Wno-psabi -isystem "$EIGEN" -c -o "$OUT/eigen-m4f.o" test/bench/emulated_eigen.cpp
counts m4f 25e6 -DWITH_EIGEN "$OUT/eigen-m4f.o"
table 'Cortex-M4F | orthofit' Eigen <"$OUT/m4f.txt"

board cortex-m55
counts helium 32e6
counts plain 32e6 -DORTHOFIT_PORTABLE
cut -d ' ' -f 4 "$OUT/plain.txt" | paste -d ' ' "$OUT/helium.txt" - | table 'Cortex-M55 | Helium' 'Plain forms'

board aarch64
traced neon
traced plain -DORTHOFIT_PORTABLE
cut -d ' ' -f 4 "$OUT/plain.txt" | paste -d ' ' "$OUT/neon.txt" - | table 'AArch64 | NEON' 'Plain forms'
