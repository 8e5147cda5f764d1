# Breaks one line of the library at a time, and expects the tests to notice.
. test/scripts/expect.sh

export MAKEFLAGS=
programs='unit32-tuned golden-tuned'
cp -R "$ROOT/Makefile" "$ROOT/include" "$ROOT/src" "$ROOT/test" "$ROOT/vectors" .
build() {
    make -s -j2 CFLAGS=-O1 $(printf 'build/test/%s ' $programs)
}

tests_pass() {
    timeout 60 build/test/golden && timeout 180 build/test/unit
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
mutant qr/pivoted.h 'f->safe_diagonal *= 2;' ''
mutant qr/pivoted.h 'f->norm_scale = UNDERFLOW_SCALE;' ''
mutant qr/pivoted.h 'else if (!f->complete)' 'else if (false)'
mutant qr/condition.h '{-next.mix.s, next.mix.c}' '{next.mix.s, next.mix.c}'
mutant core/reflector.h 'head < 0 ? norm : -norm' 'head < 0 ? -norm : norm'
mutant qr/elimination.h 'e->tau[j] = 0;' ''
mutant svd/golub_kahan.h 'clear_row(it, first - 1, last);' 'return first - 1;'
mutant svd/golub_kahan.h 'd[k] < 0 && it->right.rows > 0' 'false'
mutant solve/tls_reduction.h 'while (p->rank > 0 && !f_is_nonsingular(p))' 'if (p->rank > 0 && !f_is_nonsingular(p))'
mutant solve/tls_reduction.h ', error_in_f(p))' ', 0)'
mutant solve/tls_reduction.h 'kept - dropped <= p->rounding' 'false'
mutant solve/generic_tls.h '/ f)) != 1' '/ f)) > 99'
mutant svd/smallest_pair.h '16 * least' '1e9F * least'
mutant base/twofold.h 'error + x_low * y_low' 'error'
mutant solve/stream.h 'if (steps_left <= order)' 'if (false)'
mutant solve/stream.h 'peaks[j] < EPSILON' 'false'
mutant qr/condense.h 'fold_rows(r, recent);' ''

finish mutants
