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

finish outputs
