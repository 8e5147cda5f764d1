# The program's commands, options and outputs, on problems whose answers follow by hand.
. test/scripts/expect.sh

# gives KEY "EXPECTED..." ARGUMENTS...
gives() {
    key=$1 expected=$2
    shift 2
    expect "$key of $*" near 1e-12 "$expected" "$(member "$key" "$@")"
}

misused() {
    pattern=$1
    shift
    expect "usage: $*" says 2 "$pattern" orthofit "$@"
}

printf 't,y,w\n0,1,1\n1,3,1\n2,4,2\n3,8,0\n' >line.csv
printf 'a,b,y\n1,2,5\n2,4,10\n3,6,15\n' >twin.csv
printf 'x,y\n-1,6\n0,1\n1,2\n2,9\n' >parabola.csv
printf 'x,y\n13,24\n7,16\n9.2,20.6\n10.8,19.4\n' >cross.csv
printf 'a,b,y\n1,0,2\n0,1e-20,3\n1,1e-20,5\n' >units.csv

gives x '0.7 2.2' ls --intercept --rhs y --use t line.csv
gives x '0.7 2.2 1.3 -0.2' ls --intercept --rhs 2-3 line.csv
gives stderr '0.7937253933193772 0.4242640687119285' ls --intercept --rhs Y --use=1 line.csv
gives stderr '0.7937253933193772 0.4242640687119285' ls --intercept --rhs 2 --use 1 --stream line.csv
gives x '1.181818181818182 1.454545454545455' ls --intercept --weights w line.csv
gives x '2.769230769230769' ls --rhs y --use t --forget 0 --weights w --skip 3 - <<END
skipped
skipped
skipped
t,y,w
1,1,1
13,36,2
END
gives x '1 2' ls twin.csv
gives rank 1 ls twin.csv
gives stderr '' ls twin.csv
gives x '1 -2 3' ls --poly 2 parabola.csv
gives x '1 -2 3' tls --poly 2 --intercept parabola.csv
gives x '2 3e20' ls units.csv
gives x '2 3e20' ls --stream units.csv
gives x '2 3e20' ls --pin a units.csv
gives rank 1 ls --relative-threshold 1e-15 units.csv
gives x '1 2' ls --intercept --rhs y --use t --upper 2 line.csv
gives x '0 2.5' ls --intercept --rhs y --use t --lower -inf,1 --upper 0,inf line.csv
gives active '0 1' ls --intercept --rhs y --use t --upper 2 line.csv
gives x '2.35 1.1' ls --intercept --rhs y --use t --ridge 5 line.csv
gives x '2.35 1.1' ls --intercept --rhs y --use t --ridge 5 --stream line.csv
gives stderr '1.673320053068151 0.8944271909999159' ls --intercept --rhs y --use t --noise 2 line.csv
gives stderr '0.7416198487095663 0.6708203932499369 0.5' ls --poly 2 --noise 1 parabola.csv
gives r_squared 0.9307692307692308 ls --intercept --rhs y --use t line.csv
gives residual_norms '1.341640786499874 1.341640786499874' ls --intercept --rhs 2-3 line.csv
gives 'largest_residual[a-z_]*' '-1.1 4' ls --intercept --rhs y --use t line.csv
gives x '2 3e20' ls --scale-columns --refine units.csv
gives x '2 3e20' ls --relative-threshold 1e-30 units.csv
gives rank 0 ls --absolute-threshold 9 twin.csv
gives x '6.666666666666667 1.333333333333333' tls --intercept cross.csv
gives x '6.666666666666667 1.333333333333333' tls --intercept --stream --column-noise 3,3 cross.csv
gives x '8.04979253112033 1.195020746887967' tls --intercept --exact x cross.csv
gives rank 1 tls --intercept --noise-level 10 cross.csv
gives rank 1 tls --intercept --tolerance 1 cross.csv
gives x '20 0' tls --intercept --rank 1 cross.csv
expect 'a pinned column is kept' says 0 'Dependent *b' orthofit ls --pin a twin.csv
expect 'free elements add their length' near 1e-12 9 \
    "$(member x ls --free-elements 2 twin.csv | awk '{ printf "%.17g", $1 ^ 2 + $2 ^ 2 }')"
expect 'float' near 1e-5 '0.7 2.2' "$(member x ls --f32 --intercept --rhs y --use t line.csv)"
expect 'float keeps most digits' says 0 'Float keeps [67]\.' orthofit ls --compare --poly 2 parabola.csv
awk 'BEGIN { for (i = 0; i < 9; i++) printf "%d,%.2f\n", 100000000 + i, i * 0.37 }' >offset.csv
expect 'float loses an offset' says 0 'Float keeps 0\.' \
    orthofit ls --compare --intercept --scale-columns offset.csv

expect 'report' says 0 '^  t  *2.2  *0.4242641$' orthofit ls --intercept --rhs y --use t line.csv
expect 'warning on rank' says 0 'Warning: The rank is not full' orthofit ls twin.csv
expect 'advice on units' says 0 'try --scale-columns' orthofit ls --relative-threshold 1e-15 units.csv
printf 'a,b,y\n1e17,1e17,1e17\n1e17,1e17,2e17\n1,0,0\n0,1,0\n' >light.csv
expect 'warning on light rows' says 0 'Warning: Rounding may have chosen' orthofit ls --lower 0 light.csv
expect 'warning on freedom' says 0 'No degree of freedom' orthofit ls --poly 3 parabola.csv
printf '1,0\n0,1\n' >equal.csv
expect 'warning on equal values' says 0 'singular values were equal' orthofit tls equal.csv
printf '1,0\n0,3\n' >nongeneric.csv
expect 'warning on nongeneric' says 0 'nongeneric' orthofit tls nongeneric.csv
printf '1e-300,1e300\n' >overflow.csv
expect 'overflow' says 1 'overflows' orthofit ls overflow.csv
expect 'a power that overflows' says 1 'line 1, column 2' orthofit ls --poly 2 --rhs 1 overflow.csv
expect 'no such file' says 1 'absent.csv' orthofit ls absent.csv
expect 'help' says 0 '^Examples' orthofit ls --help
expect 'version' says 0 '^orthofit [0-9]*\.[0-9]*\.[0-9]*$' orthofit --version

misused 'command'
misused 'not a command' fit line.csv
misused 'file to read' ls
misused 'one file' ls line.csv twin.csv
misused 'not an option of tls' tls --refine line.csv
misused 'needs a value' ls line.csv --rhs
misused 'given twice' ls --rhs 1 --rhs 2 line.csv
misused "no column 'z'; its 3 are: t, y, w" ls --rhs z line.csv
misused 'both A and B' ls --use t,y --rhs y line.csv
misused 'no value for' ls --lower 2 --upper 1 line.csv
misused 'needs 3 values' ls --intercept --lower 1,2 line.csv
misused 'does not go with --stream' ls --lower 0 --stream line.csv
misused 'different files' ls --plot - --emit-c - line.csv
misused 'twice' ls --use 1,t line.csv
misused 'one column in A' ls --poly 2 line.csv
misused 'whole number' ls --poly 1.5 parabola.csv
misused 'between 0 and 1' ls --relative-threshold 2 line.csv
misused 'does not go with' tls --tolerance 1 --noise-level 1 line.csv
misused 'needs 2 values' tls --column-noise 1 cross.csv
misused 'needs 2 values' ls --absolute-threshold 99 --free-elements 1 twin.csv
misused 'overwritten' ls --residuals "$SCRATCH/line.csv" line.csv

echo stale >fit.csv
orthofit ls --intercept --rhs y --use t --residuals fit.csv line.csv >/dev/null
expect 'residuals heading' says 0 '^line,t,y,y fitted,y residual$' head -n 1 fit.csv
expect 'residuals' near 1e-12 '4 2 4 5.1 -1.1' "$(sed -n 4p fit.csv | tr , ' ')"
printf '"=1+x","@a""b\\,\033",y\n1,0,1\n0,1,1\n' >names.csv
expect 'no formula in CSV' says 0 "^line,'=1+x,\"'@a\"\"b" orthofit ls --residuals - names.csv
expect 'escapes in JSON' says 0 '"@a\\"b\\\\,\\u001b"' orthofit ls --json names.csv
expect 'escapes in the report' says 0 ',\\x1b' orthofit ls names.csv

qd=$ROOT/docs/examples/mb02qd.dat
md=$ROOT/docs/examples/mb02md.dat
published() {
    orthofit "$@" | grep -v MB02 | tr -cs '0-9.-' ' '
}
qd_results='2 7.8659 2.6698 0 -0.0034 -0.1054 -0.0034 -0.1054 -0.0816 -0.1973'
md_results='3 0.5003 0.8003 0.2995 3.2281 0.8716 0.3697 0.0001'
expect 'mb02qd example' near 0 "$qd_results" "$(published mb02qd "$qd")"
expect 'mb02md example' near 0 "$md_results" "$(published mb02md "$md")"
expect 'mb02md in float' near 0 "$md_results" "$(published mb02md --f32 "$md")"
gives rank 3 mb02md "$md"
printf "\r\n4,3\r\n,2 , 2.3-16,0d0 'l',p  rest\r\n2*2 -3 2*3 -1\r\n\r\n2*.4Q1 -5 2*-1 -2 9\r\n1 6*0 +1\r\n3*0" >free.dat
expect 'free format' near 0 "$qd_results" "$(published mb02qd free.dat)"
printf 'x\n1 2 1 0 0 F N\n0 0\n5\n3 4\n' >y.dat
gives x '3 4' mb02qd y.dat
printf 'x\n2 1 1 n\n1 0\n1 0 0 1\n' >warn.dat
expect 'IWARN' says 0 'IWARN on exit from MB02MD =  1' orthofit mb02md warn.dat
for fault in '$d:ends too soon' '3s/2 -3/,, -3/:line 3, column 6: A' '4s/-1/NaN/:not finite' \
    '2s/L/X/:JOB' '2s/^4/-4/:M:' '2s/^4/4.5/:not an integer' '2s/^4/99999999/:limit'; do
    sed "${fault%%:*}" "$qd" >bad.dat
    expect "mb02qd refuses $fault" says 1 "${fault#*:}" orthofit mb02qd bad.dat
done

finish program
