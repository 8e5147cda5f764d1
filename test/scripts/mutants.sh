# Breaks one line of the library at a time, and expects the tests to notice.
. test/scripts/expect.sh

export MAKEFLAGS=
programs='unit32-tuned golden-tuned'
cp -R "$ROOT/Makefile" "$ROOT/include" "$ROOT/src" "$ROOT/test" "$ROOT/vectors" .
build() {
    make -s -j2 CFLAGS=-O1 $(printf 'build/test/%s ' $programs)
}

# The suites in $likely go first, since the first failure ends the run.
tests_pass() {
    timeout 60 build/test/golden || return 1
    for suite in ${likely:-} ''; do
        STOP_AT_FIRST_FAILURE=1 timeout 180 build/test/unit $suite || return 1
    done
}

# Only the float library is built again, and with no optimization.
relink() {
    cc -O0 -Iinclude -c -o mutant.o src/orthofit_f32.c &&
        cc -o build/test/golden build/test/golden.o build/test/golden-main.o mutant.o build/liborthofit.a -lm &&
        cc -o build/test/unit build/test/f32/*.o mutant.o build/liborthofit.a -lm
}

is_caught() { # FILE OLD NEW
    awk -v old="$2" -v new="$3" '!done && (at = index($0, old)) {
        $0 = substr($0, 1, at - 1) new substr($0, at + length(old)); done = 1 } { print } END { exit !done }' \
        "$ROOT/src/$1" >"src/$1" && relink && ! tests_pass
    caught=$?
    cp "$ROOT/src/$1" "src/$1"
    return $caught
}

mutant() {
    expect "a break goes unnoticed in $1: $2" is_caught "$@"
}

expect 'the copy builds' build
expect 'the copy links' relink
expect 'the copy passes before it is broken' tests_pass

mutant qr/pivoted.h '< SQRT_EPSILON * f->exact[j]' '< 0'
mutant qr/pivoted.h 'recompute_norms(f, k, UNDERFLOW_SCALE);' ''
mutant qr/pivoted.h '|| f->complete;' ';'
mutant triangle/fold.h 'pivot_rows(f, head, x, left);' ''
mutant triangle/fold.h '* USUAL_TILE ? size : 0;' '* USUAL_TILE ? 0 : 0;'
mutant triangle/rank_bound.h 'growth += REAL_ABS(*element) * *bound++;' ''
mutant core/reflector.h 'head < 0 ? norm : -norm' 'head < 0 ? -norm : norm'
mutant svd/golub_kahan.h 'clear_row(it, first - 1, last);' 'return first - 1;'
mutant svd/golub_kahan.h 'd[k] < 0 && it->right.rows > 0' 'false'
mutant tls/svd_reduction.h 'while (p->rank > 0 && !f_is_nonsingular(p))' 'if (p->rank > 0 && !f_is_nonsingular(p))'
mutant tls/svd_reduction.h ', error_in_f(p, j))' ', 0)'
mutant tls/svd_reduction.h 'kept - dropped <= p->rounding' 'false'
mutant tls/inverse_iteration.h 'return least > wanted &&' 'return'
mutant base/twofold.h 'error + x_low * y_low' 'error'
likely='uneven_weight saved_stream tracker identity fit polynomial stream_life'
mutant triangle/running_errors.h 'max_int(leaving, staying + tangent)' 'leaving'
mutant triangle/running_errors.h 'max_int(staying, leaving + tangent)' '0'
mutant stream/merge.h 'raise_error_size(e, e->n, j, merged_value(m, j, size));' ''
mutant stream/forget.h 's->rows_[0] *= factor;' ''
mutant stream/add_row.h 'stop_tracking_if_needless(s);' ''
mutant stream/shift.h 's->errors_exceed_norms_ = true;' ''
mutant stream/bytes.h 'pass_constant(w, ~w->crc, 4);' 'pass_bytes(w, ~w->crc, 4);'
mutant stream/bytes.h 'set_error_level(&e, i, j, (int)level);' ''
mutant fit/judge.h 'condition * packed_column_norm' '0 * packed_column_norm'
mutant fit/tracked_judge.h 'size < LARGEST_ERROR_SIZE' 'true'
mutant fit/prior.h 'drop_rounding_pivots(t, data);' ''
mutant fit/polynomial.h 'raised - shifted - sum[i]' 'raised - shifted'
likely='small_fit robust'
mutant fit/line_fit.h 'first + sum / (real)count' 'first'
mutant fit/small_fit.h 'verdict.error > MOST_FIT_ERROR' 'false'
mutant robust/least_median.h 'capped_loss(p, p->rival, reach) < capped_loss(p, p->x, reach)' 'true'
mutant robust/robust_fit.h 'o->noise : noise_of_steps' 'o->noise : 0'
mutant robust/robust_fit.h 'differing > p->finite_rows / ROWS_PER_SENTINEL' 'differing > 0'
mutant robust/robust_fit.h 'p->kept_rows < p->finite_rows' 'false'
mutant robust/operating_point.h 'gain > best' 'false'
mutant robust/operating_point.h '!flattens_a_slope(p, p->drawn, p->rival)' 'true'
likely=small_stream
mutant api/small_stream.h 'RARELY(added > stays)' 'false'
mutant api/small_stream.h 'is_heavier = weight > before' 'is_heavier = false'
mutant api/small_stream.h '2 * EPSILON * c->norm' '0 * c->norm'
mutant api/small_stream.h 'error * c->gain >' '0 >'
likely='nonlinear stall differences plane'
mutant nonlinear/linearize.h 'p->o->outlier_scale > 0 &&' 'false &&'
mutant nonlinear/linearize.h 'i + 1 < f->filled' 'false'
mutant nonlinear/linearize.h 'pull > 0 ?' 'false ?'
mutant nonlinear/differences.h '< LEAST_CHANGE * EPSILON' '< 0 * EPSILON'
mutant nonlinear/differences.h 'weight * REAL_ABS(' '0 * REAL_ABS('
mutant nonlinear/differences.h '(change - bend) / reach' 'change / reach'
mutant nonlinear/differences.h 'size_of_terms(p, d->sizes)' 'size_of_terms(p, p->at.x)'
mutant nonlinear/levenberg_marquardt.h 'larger(t->radius, 1 / LARGEST_BOUND)' 't->radius'
mutant nonlinear/levenberg_marquardt.h '&& is_step_within(s, LONGEST_STEP_AT_A_MINIMUM)' ''
mutant nonlinear/probe.h 'return agree ?' 'return false ?'
mutant nonlinear/probe.h 'rise <= 0 ||' 'true ||'
mutant nonlinear/probe.h '|| slope < 0' ''
mutant nonlinear/nonlinear_fit.h 'sums->weights == 0' 'true'
mutant nonlinear/nonlinear_fit.h 'effect < SQRT_EPSILON ||' ''
mutant nonlinear/nonlinear_fit.h '|| p->stalls > MOST_STALLS' ''
mutant nonlinear/nonlinear_fit.h 'is_lost ? 1 :' ''
mutant tls/plane.h 'outcome.tilt_error > MOST_TILT_ERROR' 'false'
mutant tls/plane.h 'v.at[first] < 0 ?' 'false ?'
mutant tls/covariance.h '+ u->row[i] * share' ''
likely='allocation bounded degenerate_bound'
mutant bounded/active_set.h '!hold_weak_partner(s))' 'true)'
mutant bounded/active_set.h 's->v[j].passed_over = 0;' ''
mutant bounded/active_set.h 's->steps > EXCHANGING_STEPS_PER_VARIABLE * s->n' 'false'
mutant bounded/active_set.h 'squares + squared(EPSILON) <' 'squares <'
mutant bounded/correction.h 'anchors[j].slope.low += s->y[j] * residual.low;' ''
mutant bounded/bounded_ls.h '0, 0, s->in_doubt}' '0, 0, false}'
mutant bounded/free_columns.h 's->level == 0 || is_independent(s, s->free)' 'true'
mutant bounded/bounded_ls.h 'residual_norm_at(s, s->z) < residual_norm_at(s, s->y)' 'false'
mutant bounded/bounded_ls.h 'is_in_doubt(s, squares)' 'false'
mutant triangle/column_swap.h 'lower[0] = -g.s * leaving;' 'lower[0] = g.s * leaving;'

finish mutants
