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

mutant pivoted_qr.inc '< SQRT_EPSILON * f->exact[j]' '< 0'
mutant pivoted_qr.inc 'f->sure *= 2;' ''
mutant pivoted_qr.inc 'f->boost = BOOST;' ''
mutant pivoted_qr.inc 'else if (!f->complete)' 'else if (false)'
mutant condition.inc '{-next.mix.s, next.mix.c}' '{next.mix.s, next.mix.c}'
mutant reflector.inc 'head < 0 ? norm : -norm' 'head < 0 ? -norm : norm'
mutant elimination.inc 'e->tau[j] = 0;' ''
mutant golub_kahan.inc 'clear_row(it, first - 1, last);' 'return first - 1;'
mutant golub_kahan.inc 'd[k] < 0 && it->right.rows > 0' 'false'
mutant tls.inc 'while (p->rank > 0 && !f_is_regular(p))' 'if (p->rank > 0 && !f_is_regular(p))'
mutant tls.inc ', error_in_f(p))' ', 0)'
mutant tls.inc 'kept - dropped <= p->rounding' 'false'
mutant generic_tls.inc '/ f)) != 1' '/ f)) > 99'
mutant smallest_pair.inc '16 * least' '1e9F * least'
mutant twofold.inc 'error + x_low * y_low' 'error'
mutant native/stream.inc 'if (steps_left <= order)' 'if (false)'
mutant native/stream.inc 'peaks[j] < EPSILON' 'false'
mutant native/condense.inc 'fold_rows(r, recent);' ''

finish mutants
