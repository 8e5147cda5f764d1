#!/bin/sh
# Instruction counts under emulation, as Markdown. Arguments name the tables; none means all.
set -eu
. test/targets/boards.sh
HERE=test/bench/emulated
OUT=$BUILD/bench
FLAGS='-fno-math-errno -ffunction-sections -fdata-sections -Iinclude'
mkdir -p "$OUT"

# use BOARD SHIFT TICKS: an instruction takes 2^SHIFT ns, and so that many ticks of the board's clock.
use() {
    board "$1"
    target=$1 TICKS=-DTICKS_PER_INSTRUCTION=$3
    RUN="${RUN% -kernel} -icount shift=$2 -kernel"
    LINK="$LINK -Wl,--defsym=__stack_size=32768 $OUT/memory.o"
    ${PREFIX}gcc $CPU -O2 -fno-builtin -fno-tree-loop-distribute-patterns -c -o "$OUT/memory.o" $HERE/memory.c
    rm -f "$OUT/cells.txt"
    # Debian has no C++ headers for RISC-V. Eigen needs only templates, so those for ARM serve.
    headers=$(echo /usr/include/newlib/c++/*)
    [ "$1" = rv32imac ] && CXX_HEADERS="-isystem $headers -isystem $headers/arm-none-eabi -isystem /usr/include/newlib" || CXX_HEADERS=
}

# build NAME LIBRARY_FLAGS ARGUMENTS...: each library is compiled once.
build() {
    name=$1 level=$2
    shift 2
    library=$OUT/$target$(echo "$level" | tr -d ' ').o
    [ "$library" -nt "$OUT/started" ] || ${PREFIX}gcc $CPU $FLAGS $level -c -o "$library" src/orthofit_f32.c
    ${PREFIX}gcc $CPU $FLAGS $level $TICKS -DLEVEL="\"$name\"" $LINK -Wl,--gc-sections -o "$OUT/bench.elf" \
        $HERE/counter.c "$@" "$library" -lm
}

count() {
    build "$@"
    run_on_board "$OUT/bench.elf" >>"$OUT/cells.txt" || { cat "$OUT/cells.txt" && exit 1; }
}

# The same from a log of every instruction, one to a line.
trace() {
    build "$@"
    $RUN -singlestep -d exec,nochain "$OUT/bench.elf" 2>&1 >"$OUT/shapes.txt" |
        awk '/trace_mark/ { if (++marks % 2 == 0) print NR - start; start = NR }' >"$OUT/counts.txt"
    cut -d '|' -f 1-2 "$OUT/shapes.txt" | paste -d '|' - "$OUT/counts.txt" >>"$OUT/cells.txt"
}

# It fails if a count is beyond its line in `budgets`.
table() {
    awk -v title="$1" -f $HERE/table.awk "$OUT/cells.txt"
    awk -v title="$1" -f $HERE/budgets.awk $HERE/budgets "$OUT/cells.txt" || broken=1
    rm "$OUT/cells.txt"
}

compile_eigen() { # prints the object's name
    [ "$OUT/eigen-$target.o" -nt $HERE/eigen.cpp ] ||
        ${PREFIX}g++ ${CPU% --specs=*} -O2 $FLAGS -std=c++17 -DNDEBUG -fno-exceptions -fno-use-cxa-atexit \
            -fno-threadsafe-statics -Wno-psabi -isystem "$EIGEN" $CXX_HEADERS -c -o "$OUT/eigen-$target.o" $HERE/eigen.cpp
    echo "$OUT/eigen-$target.o"
}

peers() {
    use cortex-m4f 6 1.6
    eigen=$(compile_eigen)
    normal="$HERE/solvers.c $HERE/normal_equations.c -DWITH_NORMAL"
    count -Os -Os $normal -DWITH_REPORT
    count -O2 -O2 $normal -DWITH_REPORT -DWITH_EIGEN "$eigen"
    table Cortex-M4F
    count -O2 -O2 $normal -DDIGITS -DWITH_EIGEN "$eigen"
    table 'Correct digits, 100x9'
    count -Os -Os $HERE/algorithms.c
    count -O2 -O2 $HERE/algorithms.c -DWITH_EIGEN "$eigen"
    table 'Cortex-M4F, by columns'
}

at_both_levels() { # PROGRAM TITLE [SHIFT TICKS]
    use cortex-m4f "${3:-6}" "${4:-1.6}"
    count -Os -Os "$HERE/$1.c"
    count -O2 -O2 "$HERE/$1.c"
    table "$2"
}

algorithms() {
    at_both_levels algorithms 'Cortex-M4F, by columns'
}

# A robust fit would outlast the timer at its usual rate.
fits() {
    at_both_levels fits 'Cortex-M4F, rows x inputs' 4 0.4
}

streams() {
    at_both_levels streams 'Cortex-M4F, mean / worst'
}

small() {
    at_both_levels small_stream 'Cortex-M4F, small stream, mean / worst'
}

nonlinear() {
    at_both_levels nonlinear 'Cortex-M4F, nonlinear'
}

airframes() {
    at_both_levels airframes 'Cortex-M4F, airframes'
}

allocation() {
    use cortex-m4f 6 1.6
    ${PREFIX}gcc $CPU $FLAGS -O2 -c -o "$OUT/double.o" src/orthofit_f64.c
    count -Os -Os $HERE/allocation.c "$OUT/double.o" src/orthofit_status.c
    count -O2 -O2 $HERE/allocation.c "$OUT/double.o" src/orthofit_status.c
    table 'Cortex-M4F, axes x actuators'
}

# The same without Eigen, which takes minutes to compile.
m4f() {
    use cortex-m4f 6 1.6
    count -Os -Os $HERE/solvers.c $HERE/normal_equations.c -DWITH_NORMAL -DWITH_REPORT
    count -O2 -O2 $HERE/solvers.c $HERE/normal_equations.c -DWITH_NORMAL -DWITH_REPORT
    table Cortex-M4F
}

# With WITH_EIGEN=1 it has Eigen too, which takes minutes to compile.
without_fpu() { # BOARD SHIFT TICKS TITLE
    use "$1" "$2" "$3"
    eigen=
    [ -z "${WITH_EIGEN:-}" ] || eigen="-DWITH_EIGEN $(compile_eigen)"
    count -Os -Os $HERE/solvers.c $HERE/normal_equations.c -DWITH_NORMAL -DWITH_REPORT $eigen
    count '-Os, plain forms' '-Os -DORTHOFIT_PORTABLE' $HERE/solvers.c
    table "$4"
    count -Os -Os $HERE/small_stream.c -DSAMPLES=200
    table "$4, small stream, mean / worst"
}

m0() {
    without_fpu cortex-m0 4 0.256 Cortex-M0
}

rv32() {
    without_fpu rv32imac 0 1 RV32IMAC
}

avr() {
    board avr
    target=avr TICKS= CPU="$CPU -std=gnu99"
    rm -f "$OUT/cells.txt"
    count -Os -Os $HERE/avr.c
    table 'AVR, cycles'
}

vectors() {
    use cortex-m55 5 1.024
    count '-O2, Helium' -O2 $HERE/solvers.c
    count '-O2, plain forms' '-O2 -DORTHOFIT_PORTABLE' $HERE/solvers.c
    table Cortex-M55
    board aarch64
    target=aarch64 TICKS=
    trace '-O2, NEON' -O2 $HERE/solvers.c
    trace '-O2, plain forms' '-O2 -DORTHOFIT_PORTABLE' $HERE/solvers.c
    table AArch64
}

broken=0
touch "$OUT/started"
[ $# -gt 0 ] || set -- peers m0 rv32 vectors fits nonlinear streams small avr allocation airframes
for name; do
    $name
done
exit $broken
