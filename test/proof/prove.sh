# Frama-C's Eva on the portable float build. docs/evidence.md says what that proves.
. test/scripts/expect.sh
HERE=$ROOT/test/proof

cp -R "$ROOT/src" .
for file in src/*/*.h; do
    awk -f "$HERE/annotate.awk" "$HERE/hints" "$ROOT/$file" >"$file" || exit 1
done

# Functions whose paths are kept apart: within them; for their callers too, by success; or wholly.
within='fold_tile_with solve_full_fit copy_fit_data shorten_step find_step find_full_step solve_for_step absorb_row
    plain_largest_exponent fit_batch solve_robust_fit solve_nonlinear split_off_block solve_tls solve_generic_tls
    solve_stream_directly solve_stream_with_rank solve_bounded search choose_start solve_plane
    estimate_tls_covariance solve_line_fit'
by_success='solve_at_full_rank solve_ls solve_copy_by_ls finish_sides solve_side read_variables solve_without_bounds
    choose_column_scales choose_system_scales measure_rows weigh_rows choose_ls_scales start_ls take_equation
    orthofit_small_fit_f32 solve_small_fit linearize linearize_at start_search solve_ls_by_pivoting
    start_line_column fold_plain_rows finish_ls use_triangle is_plainly_accurate scale_bounded'
wholly='substitute_with_bound deliver_fit invert_and_judge find_shifts judge_parameters minimize_residuals
    solve_and_judge try_step load_fit_data solve_regression invert_regression substitute_stream fold_ls_rows'
paths=take_scaling_step:8$(printf ',%s:200' $within $by_success $wholly)
returns=$({ printf ',%s:0' $by_success && printf ',%s:full' $wholly; } | cut -c 2-)

# NaN and infinity are data like any other here.
analyse() { # CALL M N CUT
    frama-c -machdep gcc_x86_32 -cpp-extra-args="-Os -I$ROOT/include -DORTHOFIT_PORTABLE -DCALL=$1 -DM=$2 -DN=$3 -DCUT=$4" \
        "$HERE/calls.c" src/orthofit_f32.c -warn-special-float none -eva -eva-no-show-progress -eva-no-results \
        -eva-msg-key=-initial-state,-final-states -eva-min-loop-unroll 80 -eva-interprocedural-splits \
        -eva-slevel-function "$paths" -eva-split-return-function "$returns" -eva-stop-at-nth-alarm 1 \
        -eva-print-callstacks >eva.log 2>&1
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

every_case='ls:20:2 ls:3:2 ls:2:3 tls:9:2 tls:1:2 stream:3:2 stream:1:2 fit:9:1 fit:1:2 bounded:3:2 bounded:1:2
    line:3:1 small:9:1 small_stream:3:2 small_stream:4:2 robust:4:1 nonlinear:3:2 plane:4:2 tls_covariance:4:2'
for case in ${CASES:-$every_case}; do
    expect "$case" is_proved $(echo "$case" | tr : ' ')
done
for call in ls tls stream fit bounded line small small_stream robust nonlinear plane tls_covariance; do
    expect "$call with a workspace that is too short" is_caught $call 4 2
done

finish proofs
