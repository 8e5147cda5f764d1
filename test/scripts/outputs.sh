# The plot and the C source that the program writes.
. test/scripts/expect.sh

# evaluates TOLERANCE "EXPECTED..." CALL ARGUMENTS...: compiles the fit, and prints y after the call.
evaluates() {
    tolerance=$1 expected=$2 call=$3
    shift 3
    orthofit "$@" --emit-c my-fit.c >/dev/null
    printf '#include "my-fit.c"\n#include <stdio.h>\nint main(void) { double y[2] = {0, 0}; %s;
        printf("%%.17g %%.17g", y[0], y[1]); return 0; }\n' "$call" >use.c
    rm -f use && $COMPILE -Wall -Werror -o use use.c
    expect "C from $*" near "$tolerance" "$expected" "$(./use)"
}

printf '"*/ a\\","??/\n<b>&",y /*,z\n1,0,3,1\n0,1,4,0\n1,1,6,1\n2,5,20,2\n' >names.csv
awk 'BEGIN { for (i = 0; i < 20; i++) print 1700000000 + i, i * i }' >parabola.csv
evaluates 1e-13 '51 0' 'y[0] = my_fit_evaluate((const double[]){10, 10})' ls --intercept --rhs 3 --use 1,2 names.csv
evaluates 1e-6 '51 0' 'y[0] = my_fit_evaluate((const float[]){10, 10})' ls --f32 --intercept --rhs 3 --use 1,2 names.csv
evaluates 1e-13 '51 10' 'my_fit_evaluate((const double[]){10, 10}, y)' tls --intercept --rhs 3,4 names.csv
evaluates 1e-13 '7 0' 'y[0] = my_fit_evaluate((const double[]){7})' ls --use 1 names.csv
evaluates 1e-13 '900 0' 'y[0] = my_fit_evaluate((const double[]){1700000030})' ls --poly 2 parabola.csv
evaluates 1e-13 '123.5 0' 'y[0] = my_fit_evaluate((const double[]){1})' ls --poly 0 parabola.csv
printf '3,1\n' >third.csv
evaluates 0 "$(member x ls third.csv) 0" 'y[0] = my_fit_coefficients[0][0]' ls third.csv

orthofit ls --intercept --rhs 3 --use 2 --plot names.svg names.csv >/dev/null
expect 'names stay text' says 0 '>??/\\x0a&#60;b&#62;&#38;</text>' cat names.svg
expect 'several inputs' says 0 '>z, observed</text>' orthofit ls --plot - names.csv
expect 'round ticks' says 0 '>1700000015</text>' orthofit ls --poly 2 --plot - parabola.csv
expect 'one point' says 0 '</svg>' orthofit ls --plot - third.csv

# The one outlier is in the middle, and sets the top of both panels.
awk 'BEGIN { for (i = 0; i <= 100000; i++) print i, i == 50000 ? 99 : sin(i) }' >many.csv
orthofit ls --intercept --plot many.svg many.csv >/dev/null
expect 'a plot of many rows is small' test "$(wc -c <many.svg)" -lt 30000
expect 'and shows the outlier' says 0 'M420 5[02]v0.01' cat many.svg
expect 'with its line' says 0 'largest residual 99, at line 50001' cat many.svg
expect 'a large vector' says 0 'too large for many boards' \
    sh -c "head -n 9000 many.csv | '$BUILD/orthofit' ls --intercept --emit-vector big.vec -"

# Float cannot hold these times. Every output must show the same fit, with what that costs.
cp "$ROOT/test/logs/f32-time.csv" .
set -- ls --poly 2 --f32 f32-time.csv
expect 'float is blamed' says 0 'Warning: Float cannot hold the values of t' orthofit "$@"
orthofit "$@" --residuals rows.csv >/dev/null
worst=$(member largest_residual_lines "$@")
expect 'the report agrees with the residuals' near 1e-6 "$(member 'largest_residuals' "$@") $(member residual_norms "$@")" \
    "$(awk -F, -v worst="$worst" 'NR > 1 { sum += $6 ^ 2 } $1 == worst { r = $6 } END { printf "%.9g %.9g", r, sqrt(sum) }' rows.csv)"
evaluates 1e-6 "$(awk -F, -v worst="$worst" '$1 == worst { print $5 }' rows.csv) 0" \
    "y[0] = my_fit_evaluate((const float[]){$(sed -n "${worst}s/,.*//p" f32-time.csv).0F})" "$@"

# An output is written whole, or left as it was.
cp parabola.csv in.csv
expect 'the input is spared' says 2 'is the input' sh -c "'$BUILD/orthofit' ls --residuals in.csv - <in.csv"
expect 'in a pipe too' says 2 'is the input' sh -c "cat in.csv | '$BUILD/orthofit' ls --residuals in.csv -"
expect 'and is unchanged' cmp in.csv parabola.csv
mkdir out && echo old >out/kept && chmod 640 out/kept && ln -s kept out/link
expect 'a failure' says 2 'one column of B' orthofit ls --lower 0 --rhs 3,4 --emit-vector out/kept names.csv
(ulimit -f 1 && orthofit ls --residuals out/kept many.csv) >/dev/null 2>&1
expect 'neither that nor a signal leaves a trace' test "$(cat out/kept) $(echo out/*)" = 'old out/kept out/link'
orthofit ls --residuals out/link parabola.csv >/dev/null
expect 'a link is followed' says 0 '^line,' cat out/kept
expect 'and the mode stays' says 0 '^-rw-r-----' ls -l out/kept
expect 'a device is written in place' says 0 '^line,' sh -c "'$BUILD/orthofit' ls --residuals /dev/stdout parabola.csv | cat"

finish outputs
