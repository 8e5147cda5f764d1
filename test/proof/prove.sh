# Frama-C's Eva on the portable float build. docs/evidence.md says what that proves.
. test/scripts/expect.sh
HERE=$ROOT/test/proof

cp -R "$ROOT/src" .
for file in src/*/*.h; do
    awk -f "$HERE/annotate.awk" "$HERE/hints" "$ROOT/$file" >"$file" || exit 1
done

# Functions whose paths must be kept apart, and those whose callers go by what they return.
paths=take_scaling_step:8
for name in fold_tile substitute_with_bound split_off_block solve_ls solve_at_full_rank \
    fold_ls_rows finish_sides solve_side solve_tls solve_generic_tls substitute_stream solve_stream_directly \
    solve_stream_with_rank solve_copy_by_ls fit_stream \
    solve_bounded read_variables search solve_without_bounds choose_start \
    minimize_in_bounds; do
    paths=$paths,$name:200
done
returns=substitute_with_bound:full,substitute_stream:full
returns=$returns,fold_ls_rows:full,solve_at_full_rank:0,solve_ls:0,solve_copy_by_ls:0
returns=$returns,finish_sides:0,solve_side:0,read_variables:0,solve_without_bounds:0

# NaN and infinity are data like any other here.
analyse() { # CALL M N CUT
    frama-c -machdep gcc_x86_32 -cpp-extra-args="-Os -I$ROOT/include -DORTHOFIT_PORTABLE -DCALL=$1 -DM=$2 -DN=$3 -DCUT=$4" \
        "$HERE/calls.c" src/orthofit_f32.c -warn-special-float none -eva -eva-no-show-progress -eva-no-results \
        -eva-msg-key=-initial-state,-final-states -eva-min-loop-unroll 80 -eva-interprocedural-splits \
        -eva-slevel-function "$paths" -eva-split-return-function "$returns" -eva-stop-at-nth-alarm 1 >eva.log 2>&1
}

# An analysis that never reached the end of the call would have no alarm either.
is_proved() {
    analyse "$@" 1 && grep -q Frama_C_show_each_return eva.log && grep -q ' 0 alarms generated' eva.log ||
        { tail eva.log && false; }
}

is_caught() {
    analyse "$@" 4
    grep -A 1 eva:alarm eva.log | grep 'out of bounds'
}

for case in ${CASES:-ls:20:2 ls:3:2 ls:2:3 tls:9:2 tls:1:2 stream:3:2 stream:1:2 fit:9:1 fit:1:2 bounded:3:2 bounded:1:2}; do
    expect "$case" is_proved $(echo "$case" | tr : ' ')
done
for call in ls tls stream fit bounded; do
    expect "$call with a workspace that is too short" is_caught $call 4 2
done

finish proofs
