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
mutant qr/fold.h 'pivot_rows(f, head, x, left);' ''
mutant qr/fold.h '* tile_rows ? size : 0;' '* tile_rows ? 0 : 0;'
mutant qr/full_rank.h 'growth += REAL_ABS(*element) * *bound++;' ''
mutant core/reflector.h 'head < 0 ? norm : -norm' 'head < 0 ? -norm : norm'
mutant svd/golub_kahan.h 'clear_row(it, first - 1, last);' 'return first - 1;'
mutant svd/golub_kahan.h 'd[k] < 0 && it->right.rows > 0' 'false'
mutant solve/tls_reduction.h 'while (p->rank > 0 && !f_is_nonsingular(p))' 'if (p->rank > 0 && !f_is_nonsingular(p))'
mutant solve/tls_reduction.h ', error_in_f(p, j))' ', 0)'
mutant solve/tls_reduction.h 'kept - dropped <= p->rounding' 'false'
mutant solve/generic_tls.h 'return least > wanted &&' 'return'
mutant base/twofold.h 'error + x_low * y_low' 'error'
likely='uneven_weight saved_stream fit polynomial stream_life'
mutant qr/running_errors.h 'keep_larger_pivot(t.at, low, x + i, 1, t.order);' ''
mutant qr/running_errors.h 'larger(leaving, tangent * staying)' 'leaving'
mutant qr/running_errors.h 'larger(staying, tangent * leaving)' '0'
mutant solve/stream_add.h 'take_over_errors(s, other, i, root);' ''
mutant solve/stream_add.h 'drop_faded_equations(s);' ''
mutant solve/stream_add.h 'note_error_size(&e, i, i + k, r.at[k] / EPSILON);' ''
mutant solve/stream.h 's->rows_[0] *= factor;' ''
mutant solve/stream_bytes.h 'pass_constant(w, ~w->crc, 4);' 'pass_bytes(w, ~w->crc, 4);'
mutant solve/stream_bytes.h 'set_error_size(&e, i, j, from_bits(field << FRACTION_BITS));' ''
mutant solve/fit_accuracy.h 'condition * norm_from_row' '0 * norm_from_row'
mutant solve/fit_accuracy.h '? term : 0;' '? term : term;'
mutant solve/batch_fit.h 'return origin + sum / shares + sum / shares;' 'return 0;'
mutant solve/fit_problem.h 'drop_rounding_pivots(s);' ''
mutant solve/polynomial.h 'raised - shifted - sum[i]' 'raised - shifted'
likely=bounded
mutant solve/active_set.h 'v->passed_over = 0;' ''
mutant solve/active_set.h 'bits_of(s->level) == 0 || is_independent(s, s->free)' 'true'
mutant solve/active_set.h 'hold_weak_partner(s));' 'false);'
mutant solve/bounded.h 'residual_squares(s) >= reached' 'true'
mutant qr/column_swap.h '*lower = -g.s * leaving;' '*lower = g.s * leaving;'

finish mutants
