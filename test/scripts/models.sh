# Robust fits, curves, planes, and the errors of total least squares, through the program.
. test/scripts/lines.sh

# ---- Bad readings ----

awk 'BEGIN { OFS = ","; print "x,y"; for (i = 1; i <= 30; i++) print i, (i == 7 ? 4095 : i > 27 ? 0 : 10 + 2 * i + (i % 3 - 1) / 10) }' >spikes.csv
good=$(awk -F, 'NR > 1 && $2 > 0 && $2 < 4095 { printf "%s %s ", $1, $2 }' spikes.csv)
holds "$good" spikes.csv --robust
expect 'in float' near 1e-5 "$(line_through "$good")" "$(member x ls --intercept --robust --f32 spikes.csv)"
tells 0 '^Left out  *4 of 30 rows, at lines 8, 29, 30, 31$' spikes.csv --robust
tells 0 '"left_out_lines": \[8, 29, 30, 31\]' spikes.csv --robust --json
tells 0 '^8,7,4095,.*,0$' spikes.csv --robust --residuals -
tells 0 'class="dots left-out" d="\(M[^M]*\)\{4\}"' spikes.csv --robust --plot -
tells 0 'far off the fit of the others: 4, at lines 8, 29, 30, 31.*--robust' spikes.csv --json
tells 0 '"warnings": \[\]' spikes.csv --range x=8:27 --json
tells 2 'does not go with' spikes.csv --robust --stream
expect 'it needs a constant term' says 2 'needs --intercept or --poly' orthofit ls --robust spikes.csv
awk 'BEGIN { for (i = 0; i < 20; i++) print 1700000000 + i, i == 5 ? -1 : i * i }' >log
expect 'a parabola in Unix time' near 1e-9 '2.89e18 -3.4e9 1' "$(member x ls --poly 2 --robust log)"
awk 'BEGIN { for (i = 0; i < 40; i++) print i, i == 9 ? 85 : i % 5 ? 20.1 : 20.2 }' >log
tells 0 '"left_out_lines": \[10\]' log --robust --json

# ---- Curves ----

step="--model a+b*exp(-t/tau) --start a=1,b=-1,tau=3"
set -f
awk 'BEGIN { print "t,y"; for (i = 0; i < 40; i++) printf "%g,%.17g\n", i / 8, 2 - 1.5 * exp(-i / 6.4) }' >step.csv
expect 'a step' near 1e-12 '2 -1.5 0.8' "$(member x curve $step step.csv)"
expect 'in float' near 1e-5 '2 -1.5 0.8' "$(member x curve $step --f32 step.csv)"
awk 'NR == 9 { sub(/,.*/, ",-127") } { print }' step.csv >sentinel.csv
expect 'a sentinel' says 0 'far off the fit of the others: 1, at line 9.*--range' orthofit curve $step --json sentinel.csv
expect 'no sentinel' says 0 '"warnings": \[\]' orthofit curve $step --f32 --json step.csv
expect 'in the order of --start' near 1e-12 '0.8 2 -1.5' \
    "$(member x curve --model 'a + b*exp(-"1"/tau)' --start 'tau = 3, a=1, b=-1' step.csv)"
expect 'its float' says 0 'Float keeps [5-7]' orthofit curve $step --compare step.csv
expect 'its plot' says 0 'class="curve" d="M124.6 30[0-9]' orthofit curve $step --plot - step.csv
expect 'its residuals' says 0 '^2,0,0.5,0.\(5\|49999\)' orthofit curve $step --residuals - step.csv
expect 'a bound' says 0 'tau .* 0.5 *at its upper bound' orthofit curve $step --upper inf,inf,0.5 step.csv
expect 'a pole at the first row' near 1e-9 '2 1.5 0.8 1' \
    "$(member x curve --model 'a - b*exp(-(t/tau)^p)' --start a=1,b=1,tau=1,p=0.7 step.csv)"

# A line is a curve too, and a weight of 2 counts a row twice.
printf 'x,y,w\n1,3,1\n2,5.5,2\n3,99,0\n4,9,1\n' >log
expect 'weights' near 1e-9 "$(line_through '1 3 2 5.5 2 5.5 4 9')" "$(member x curve --model 'a+b*x' --start a=0,b=0 --weights w log)"
expect 'standard errors' near 1e-9 "$(awk 'BEGIN { printf "%.17g %.17g", sqrt(25 / 19), sqrt(4 / 19) }')" \
    "$(member stderr curve --model 'a+b*x' --start a=0,b=0 --weights w --noise 1 log)"
expect 'against the clock' near 1e-7 "$(line_through '0 4.1 60 4.08 120 4.07')" \
    "$(member x curve --model 'a+b*time' --start a=0,b=0 monitor-time.log)"
printf 'y\n1\n' >log
expect 'precedence' near 1e-12 "$(awk 'BEGIN { printf "%.17g", 1 + 4 - 512 + 1 - 0.5 - 4 * atan2(1, 1) }')" \
    "$(member x curve --model 'a + -2^2 + 2^3**2 - 8/4/2 + 2^-1 + pi' --start a=0 log)"

# refuses STATUS PATTERN MODEL START
refuses() {
    expect "$3 says $2" says "$1" "$2" orthofit curve --model "$3" --start "$4" step.csv
}
refuses 2 '^orthofit:       ^$' 'a + * t' a=1
refuses 2 'neither a parameter.*columns are: t, y' 'a*x' a=1
refuses 2 'no such function' 'a(t + 1)' a=1
refuses 2 'no such function' 'chain(a, t)' a=1
refuses 2 'or ) is expected' 'exp(a*t' a=1
refuses 2 'second argument' 'pow(a)' a=1
refuses 2 'only the right side' 'y = a*t' a=1
refuses 2 'limit of 64 levels' "$(printf '%065d' 0 | tr 0 '(')a" a=1
refuses 2 "'b', which --model does not use" 'a*t' a=1,b=2
refuses 2 'NAME=VALUE' 'a*t' a
refuses 1 'not finite on line 2' 'a*log(t)' a=1
refuses 1 "do not fix '[ab]'" 'a*b*t' a=1,b=2

# The C of every function has the value that math.h gives, and the slopes that differences give.
calls='u+v u-v u*v u/v -u pow(u,v) pow(u,2) sqrt(u) cbrt(u) hypot(u,v) exp(u) exp2(u) expm1(u) log(u) log2(u)
    log10(u) log1p(u) sin(u) cos(u) tan(u) asin(u) acos(u) atan(u) atan2(u,v) sinh(u) cosh(u) tanh(u) asinh(u)
    acosh(1+u) atanh(u) erf(u) erfc(u) fabs(-u) copysign(u,-v) fmin(u,v) fmax(u,v) fmin(v,u*u) fmax(v*v,u)
    fmod(v,u) floor(v) ceil(v) round(u) trunc(v)'
all=$(echo $calls | awk '{ for (i = 1; i <= NF; i++) printf "+ %d.0*(%s)", i, $i }')
orthofit curve --model "$all" --start u=0.3,v=0.7 --lower 0.3,0.7 --upper 0.3,0.7 --emit-c all.c log >/dev/null
cat >slopes.c <<END
#include "all.c"
#include <stdio.h>
static double direct(double u, double v) { return $all; }
int main(void) {
    double x[] = {0.3, 0.7}, row[] = {1}, slopes[2], h = 1e-6;
    const double residual = all_residual(row, 0, x, slopes);
    printf("%.17g %.17g %.17g\n", residual + 1, slopes[0], slopes[1]);
    printf("%.17g %.17g %.17g\n", direct(0.3, 0.7), (direct(0.3 + h, 0.7) - direct(0.3 - h, 0.7)) / (2 * h),
           (direct(0.3, 0.7 + h) - direct(0.3, 0.7 - h)) / (2 * h));
    return 0;
}
END
$COMPILE -Wall -Werror -o slopes slopes.c -lm
expect 'every derivative' near 1e-7 "$(./slopes | sed 1d)" "$(./slopes | sed 2d)"
expect 'the program runs the same' near 1e-12 "$(./slopes | awk 'NR == 2 { printf "%.17g", 1 - $1 }')" \
    "$(member largest_residuals curve --model "$all" --start u=0.3,v=0.7 --lower 0.3,0.7 --upper 0.3,0.7 log)"

# The board fits another step with the function that the program wrote.
awk 'NR == 1 { print $0 ",w" } NR > 1 { print $0 ",1" }' step.csv >log
orthofit curve $step --f32 --weights w --emit-c step.c log >/dev/null
cat >board.c <<END
#include "orthofit.h"
#include "step.c"
#include <stdio.h>
int main(void) {
    static float work[ORTHOFIT_NONLINEAR_FIT_WORK(3)];
    float rows[5][3] = {{0, 1, 1}, {1, 3, 4}, {2, 4, 1}, {3, 4.5F, 1}, {4, 99, 0}}, x[] = {2, -1, 1}, t = 0;
    const int status = orthofit_nonlinear_fit_f32(step_residual, rows, 5, 3, x, NULL, NULL, work, sizeof work / sizeof *work);
    printf("%d %.7g %.7g %.7g %.7g", status, x[0], x[1], x[2], step_evaluate(&t));
    return 0;
}
END
$COMPILE -I"$ROOT/include" -Wall -Werror -o board board.c "$BUILD/liborthofit.a" -lm
expect 'a fit on the board' near 1e-4 '0 5 -4 1.442695 0.5' "$(./board)"
set +f

# ---- Planes ----

printf 'x,y\n5.1,0\n4.9,1\n4.9,2\n5.1,3\n' >upright.csv
expect 'an upright line' near 1e-12 '1 0 5 1.5 0.1' "$(member '\(normal\|centre\|rms_distance\)' plane upright.csv)"
expect 'its distances' says 0 '^3,4.9,1,-0.\(1\|09999\)' orthofit plane --residuals - upright.csv
expect 'its plot' says 0 'Fit of x to 4 rows' orthofit plane --plot - upright.csv
printf '0,0,3\n1,0,2.5\n0,1,2\n1,1,1.5\n2,5,-3\n' >log
for precision in '' --f32; do
    expect "a plane $precision" near 1e-5 '0.333333 0.666667 0.666667' "$(member normal plane $precision log)"
done
orthofit plane --emit-c flat.c log >/dev/null
printf '#include "flat.c"\n#include <stdio.h>\nint main(void) { printf("%%g", flat_evaluate((double[]){1, 2, 5})); }\n' >use.c
$COMPILE -Wall -Werror -o use use.c
expect 'its C gives the distance' near 1e-5 3 "$(./use)"
printf '0,0,0\n1,2,3\n2,4,6\n3,6,9\n' >log
expect 'a line in space has no normal' says 1 'do not fix a normal' orthofit plane log

# With every column of A exact, the errors are those of least squares.
printf '1,3\n2,5.5\n3,6.6\n4,9\n' >log
expect 'errors of tls' near 1e-9 "$(member stderr ls --intercept log)" "$(member stderr tls --intercept --exact 1 log)"
expect 'in its report' says 0 'Standard error' orthofit tls --intercept log

# ---- Advice, and models that are fitted to zero ----

expect 'a knee is no bad reading' says 0 'run at one end.*does not suit' orthofit ls --poly 5 --json battery-knee.csv
expect 'a fit that drops one says so' says 0 'holds only for volts from 3\.[5-7]' orthofit ls --poly 3 --robust --json battery-knee.csv
tells 0 'holds only for x from 1 to 27' spikes.csv --robust --json
awk 'BEGIN { for (i = 0; i < 3 * 201; i++) printf "%d%s", i * i % 17, i % 201 == 200 ? "\n" : "," }' >log
tells 2 'at most 50 terms' log --robust
expect 'a poor minimum' says 0 'another --start' orthofit curve --model 'a*sin(2*pi*f*t+p)' --start a=1,f=150,p=0 --json sine.csv

ball='sqrt((x-a)^2+(y-b)^2+(z-c)^2)-r'
sphere() {
    orthofit curve --model "$ball" --start a=0,b=0,c=0,r=1 "$@"
}
expect 'a sphere says that it is fitted to zero' says 0 'uses every column, so it was fitted to zero' sphere sphere.csv
expect 'a sphere' near 3e-3 '20 -5 10 40' "$(member x curve --model "$ball" --start a=0,b=0,c=0,r=1 sphere.csv)"
expect 'its residuals' says 0 '^line,x,y,z,residual$' sphere --residuals - sphere.csv
expect 'its outline' says 0 'class="dots curve" d="M' sphere --plot - sphere.csv
awk '{ print $0 (NR == 1 ? ",t" : "," NR) } END { print "900,0,0,0" }' sphere.csv >spiked.csv
expect 'with a spike and a spare column' near 5e-3 '20 -5 10 40' \
    "$(member x curve --model "$ball" --start a=0,b=0,c=0,r=30 --zero --outlier-scale 0.05 spiked.csv)"
expect '--zero has no --rhs' says 2 'does not go with' sphere --zero --rhs t spiked.csv
expect 'a model that vanishes' says 0 'Every parameter is zero' orthofit curve --model 'a*x+b*y+c*z' --start a=1,b=1,c=1 --json sphere.csv
sphere --emit-c ball.c sphere.csv >notes.log 2>&1
cat >>ball.c <<END
#include <stdio.h>
int main(void) { double row[] = {70, -5, 10}; return printf("%g %g", ball_evaluate(row), ball_residual(row, 0, ball_coefficients[0], NULL)) < 0; }
END
$COMPILE -o ball ball.c -lm
expect 'its C code' near 3e-3 '10 10' "$(./ball)"

finish models
