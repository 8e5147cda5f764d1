#!/bin/sh
# The footprint of the float solvers on each microcontroller, as Markdown. It fails if the
# Cortex-M4F build breaks a budget.
set -eu
. test/targets/boards.sh
OUT=$BUILD/size
mkdir -p "$OUT"
broken=0

budget() { # WHAT MEASURED MOST
    echo "$1: $2, of at most $3"
    [ "$2" -le "$3" ] || { echo "BUDGET BROKEN: $1" && broken=1; }
}

compile() { # NAME FILE
    ${PREFIX}gcc $CPU $LEVEL -fno-math-errno -ffunction-sections -fdata-sections $GRAPH -Iinclude \
        -I"$BUILD/dist" -c -o "$OUT/$1.o" "$2"
}

# Links all that the named functions need, helpers included, and nothing else.
image() {
    echo 'SECTIONS { .text : { *(.text* .rodata* .srodata*) } . = 0x100000; .data : { *(.data* .sdata*) }
        .bss : { *(.bss* .sbss* COMMON) } /DISCARD/ : { *(.eh_frame) } }' >"$OUT/image.ld"
    script="-T $OUT/image.ld"
    [ "$PREFIX" != avr- ] || script=
    ${PREFIX}gcc $CPU -nostartfiles $script -Wl,--gc-sections,-e,"$1" $(printf ' -u %s' "$@") \
        -o "$OUT/image.elf" "${OBJECT:-$OUT/library.o}" ${ALSO:-} -lm
}

flash() {
    image "$@"
    ${PREFIX}size "$OUT/image.elf" | awk 'NR == 2 { print $1 + $2 }'
}

flash_on() { # BOARD FUNCTION...: from the object that `measure` kept. For a subshell.
    board "$1"
    OBJECT=$OUT/$1.o
    shift
    flash "$@"
}

symbols() { # how many in the last image match
    ${PREFIX}nm "$OUT/image.elf" | grep -c -E "$1" || true
}

painted() {
    ${PREFIX}gcc $CPU -Os -Iinclude -Wl,--gc-sections $LINK -o "$OUT/stack.elf" test/targets/stack.c "$OUT/library.o" -lm
    run_on_board "$OUT/stack.elf" | grep -E '^stack [0-9]+' | cut -d ' ' -f 2 | grep .
}

# GCC leaves out of a frame the argument registers that a function spills below its caller's.
derived() { # ROOTS [OPTION]
    awk -v roots="$1" -v spills="$OUT/spills.txt" ${2:-} -f test/targets/deepest.awk "$OUT/library.ci"
}

workspace() { # a length in floats, as bytes
    echo "#include \"orthofit_selftest.h\"
        float work[$1] = {1};" >"$OUT/work.c"
    compile work "$OUT/work.c"
    ${PREFIX}size "$OUT/work.o" | awk 'NR == 2 { print $2 }'
}

measure() { # BOARD LEVEL
    board "$1"
    LEVEL=$2 GRAPH=-fcallgraph-info=su graph=-
    [ "$1" != avr ] || GRAPH=
    compile library src/orthofit_f32.c
    cp "$OUT/library.o" "$OUT/$1.o"
    ${PREFIX}objdump -d "$OUT/library.o" | awk '/>:$/ { name = $2; gsub(/[<>:]/, "", name); getline
        if ($3 == "sub" && $4 == "sp,") { size = substr($5, 2); getline; if (/push|stmdb\tsp!/) print name, size } }' >"$OUT/spills.txt"
    [ -z "$GRAPH" ] || graph=$(derived 'orthofit_ls_f32 orthofit_tls_f32' '-v outside=1')
    ls=$(flash orthofit_ls_f32)
    both=$(flash orthofit_ls_f32 orthofit_tls_f32)
    seen=$(painted)
    work="$(workspace 'ORTHOFIT_LS_WORK(100, 9, 1)') / $(workspace 'ORTHOFIT_TLS_WORK(100, 9, 1)')"
    echo "| $1 $2 | $ls | $both | $graph | $seen | $work | $((10 * sweeps)) |"
}

sweeps=$(sed -n 's/^#define SWEEPS_PER_VALUE //p' src/svd/golub_kahan.h)
echo '| Target | Flash, LS | LS and TLS | Stack, call graph | Stack, painted | Workspace, LS / TLS | Most sweeps |'
echo '|---|---|---|---|---|---|---|'
for name in $MICROCONTROLLERS avr; do
    [ "$name" = cortex-m4f ] || measure "$name" -Os
done
measure cortex-m4f -O0
debug_flash=$ls debug_stack=$(derived orthofit_ls_f32 '-v outside=1')
measure cortex-m4f -O2
fast_flash=$ls
measure cortex-m4f -Os

# Each job is its calls, and the most flash that they may take on the Cortex-M4F.
SMALL_STREAM=small_stream_init,small_stream_add,small_stream_forget,small_stream_fit
JOBS=$SMALL_STREAM':1400 line_fit:1000 small_fit:3400 fit:13700 polyfit,polyval:11300 robust_fit:6620 nonlinear_fit:10100
    stream_init,stream_add,stream_forget,stream_fit:12500 stream_init,stream_add,stream_forget,stream_ls:11700
    bounded_ls:9000 ls:7300 tls:8200 mixed_tls:13000 plane_fit:5600 tls_covariance:5600 factor,solve:5900'
for job in $JOBS; do
    roots=$(echo "${job%:*}" | sed 's/[a-z_]\{1,\}/orthofit_&_f32/g; s/,/ /g')
    bytes=$(flash $roots)
    echo "${job%:*} $bytes ${job#*:} $(derived "$roots" "-v outside=1") $roots"
done >"$OUT/jobs.txt"
printf '\n| Calls, at -Os | Flash, Cortex-M4F | Its stack | Flash, Cortex-M0 | Flash, AVR |\n|---|---|---|---|---|\n'
while read -r calls bytes most stack roots; do
    echo "| $(echo "$calls" | sed 's/,/, /g') | $bytes | $stack | $(flash_on cortex-m0 $roots) | $(flash_on avr $roots) |"
done <"$OUT/jobs.txt"

printf '\n| With its caller, Cortex-M4F | Flash | With -flto |\n|---|---|---|\n'
compile callers test/targets/callers.c
(LEVEL='-Os -flto' GRAPH= && compile lto-callers test/targets/callers.c && compile lto src/orthofit_f32.c)
for call in small_fit fit ls bounded_ls nonlinear_fit; do
    echo "| $call | $(ALSO=$OUT/callers.o && flash call_$call) |" \
        "$(OBJECT=$OUT/lto.o ALSO="$OUT/lto-callers.o -Os -flto -fno-math-errno" && flash call_$call) |"
done

printf '\nCortex-M4F\n'
clang_for_board -O2 -fno-math-errno -ffunction-sections -fdata-sections -Iinclude -c -o "$OUT/clang.o" src/orthofit_f32.c
budget 'Flash, LS by Clang at -O2' "$(OBJECT=$OUT/clang.o && flash orthofit_ls_f32 2>/dev/null)" 18000
${PREFIX}gcc $CPU -Os -fno-math-errno -ffunction-sections -fdata-sections -Iinclude -DORTHOFIT_PLAIN_NONLINEAR -c -o "$OUT/plain.o" src/orthofit_f32.c
budget 'Flash, nonlinear_fit with ORTHOFIT_PLAIN_NONLINEAR' "$(OBJECT=$OUT/plain.o && flash orthofit_nonlinear_fit_f32)" 7680
budget 'Flash, LS at -O0' "$debug_flash" 17500
budget 'Stack, LS at -O0' "$debug_stack" 1536
budget 'Flash, LS at -O2' "$fast_flash" 14336
while read -r calls bytes most stack roots; do
    budget "Flash, $calls" "$bytes" "$most"
done <"$OUT/jobs.txt"
budget 'Flash, line_fit on an AVR' "$(flash_on avr orthofit_line_fit_f32)" 3584
budget 'Flash, the small stream on an AVR' "$(flash_on avr $(echo $SMALL_STREAM | sed 's/[a-z_]\{1,\}/orthofit_&_f32/g; s/,/ /g'))" 5000
budget 'Stack, bounded LS' "$(derived orthofit_bounded_ls_f32)" 640
bound=$(derived 'orthofit_ls_f32 orthofit_tls_f32')
budget 'Flash, LS and TLS' "$both" 11900
budget 'Stack, from the call graph' "$bound" 700
budget 'Stack, painted' "$seen" "$bound"
image orthofit_ls_f32
budget 'Functions of the SVD or the extras in the LS image' "$(symbols 'diagonalize|stream|covariance|refine|mixed')" 0
image $(${PREFIX}nm -g --defined-only "$OUT/library.o" | cut -d ' ' -f 3)
budget 'Static RAM, whole float library' "$(${PREFIX}size "$OUT/image.elf" | awk 'NR == 2 { print $2 + $3 }')" 0
budget 'Heap functions and double-precision helpers' "$(symbols 'alloc|sbrk|__aeabi_(d|.*2d)|df[23]$')" 0

compile selftest "$BUILD/dist/orthofit_selftest.c"
library=$(flash orthofit_ls_f32 orthofit_tls_f32 orthofit_row_major_f32)
ALSO=$OUT/selftest.o
budget 'Quick self-test, flash beyond the library' $(($(flash orthofit_selftest_quick_f32) - library)) 8000
own() {
    awk -v roots="$1" -v outside=1 -f test/targets/deepest.awk "$OUT/selftest.ci"
}
# The runner calls each case through a pointer, so its stack is added up in three parts.
stack=$(($(own orthofit_selftest_quick_f32) + $(own "$BUILD/dist/orthofit_selftest.c:orthofit_selftest_f32_run_ls $BUILD/dist/orthofit_selftest.c:orthofit_selftest_f32_run_tls") + bound))
budget 'Quick self-test, workspace and stack' $(($(workspace ORTHOFIT_SELFTEST_QUICK_WORK) + stack)) 2000
exit $broken
