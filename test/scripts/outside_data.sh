# Other people's files with known answers, under $DATA; docs/accuracy.md says where they are from.
DATA=$(cd "${DATA:?say where the files are: make check-data DATA=...}" && pwd) || exit 1
. test/scripts/expect.sh

# digits "CERTIFIED..." "ACTUAL...": the correct digits of the worst, up to 15; "-" for no answer.
digits() {
    awk -v certified="$(echo $1)" -v actual="$2" 'BEGIN {
        count = split(certified, c, " ")
        if (split(actual, a, " ") != count) { print "-"; exit }
        worst = 1e-15
        for (i = 1; i <= count; i++) {
            error = (a[i] - c[i]) / (c[i] == 0 ? 1 : c[i])
            if (error < 0) error = -error
            if (error > worst) worst = error
        }
        printf "%.1f\n", worst < 1 ? -log(worst) / log(10) : 0
    }'
}

at_least() {
    awk -v actual="$1" -v least="$2" 'BEGIN { exit !(actual != "-" && actual + 0 >= least) }'
}

# nist NAME CEILING MODEL...
nist() {
    name=$1 ceiling=$2 file=$DATA/nist/$1.dat
    shift 2
    set -- ls --skip 60 --rhs 1 "$@" "$file"
    x=$(awk 'NR < 60 && $1 ~ /^B[0-9]+$/ && NF > 2 { print $2 }' "$file")
    errors=$(awk 'NR < 60 && $1 ~ /^B[0-9]+$/ && NF > 2 { print $3 }' "$file" | tr -d '\r')
    best=$(digits "$x" "$(member x "$@" --scale-columns --refine)")
    best_errors=$(digits "$errors" "$(member stderr "$@" --scale-columns --refine)")
    echo "| $name | $ceiling | $(digits "$x" "$(member x "$@")") | $best | $best_errors" \
        "| $(digits "$x" "$(member x "$@" --f32)")" \
        "| $(digits "$x" "$(member x "$@" --f32 --scale-columns --refine)") |"
    expect "$name coefficients" at_least "$best" "$(awk "BEGIN { print $ceiling - 0.5 }")"
    expect "$name standard errors" at_least "$best_errors" 6
}

echo '| Set | Ceiling | Double | Scaled, refined | Its standard errors | Float | Scaled, refined |'
echo '|---|---|---|---|---|---|---|'
nist Norris 14.1 --intercept
nist Pontius 13.5 --poly 2
nist NoInt1 14.7
nist NoInt2 15
nist Filip 7.7 --poly 10
nist Longley 14.6 --intercept
nist Wampler1 15 --poly 5
nist Wampler2 13.2 --poly 5
nist Wampler3 15 --poly 5
nist Wampler4 15 --poly 5
nist Wampler5 15 --poly 5
echo

echo '| NIST nonlinear, of 54 | Right | OK, under one digit | Right, starts moved by 2% | OK, under one digit |'
echo '|---|---|---|---|---|'
for bits in 64 32; do
    expect "the nonlinear problems in f$bits" "$BUILD/test/nist$bits" "$DATA/nist-nonlinear"
    grep '^|' expect.log
done
echo

# known NAME LEAST "KNOWN..." "ACTUAL..."
known() {
    reached=$(digits "$3" "$(echo $4)")
    echo "$1: $reached digits"
    expect "$1" at_least "$reached" "$2"
}

known 'Longley, plain, from a pipe' 10 "$(awk 'NR < 60 && $1 ~ /^B[0-9]$/ { print $2 }' "$DATA/nist/Longley.dat")" \
    "$(awk 'NR > 60 && NF > 1 { $1 = $1 " 1"; print }' "$DATA/nist/Longley.dat" | member x ls --rhs 1 -)"
known 'Filip, by orthofit_polyfit' 7 "$(awk 'NR < 60 && $1 ~ /^B[0-9]+$/ && NF > 2 { print $2 }' "$DATA/nist/Filip.dat")" \
    "$(sed 1,60d "$DATA/nist/Filip.dat" | "$BUILD/test/polyfit" 10)"
# The closed form of the orthogonal line, which gives more digits than are published.
pearson=$(awk -F , '{ n++; x += $1; y += $2; xx += $1 * $1; xy += $1 * $2; yy += $2 * $2 } END {
    xx -= x * x / n; xy -= x * y / n; yy -= y * y / n
    slope = (yy - xx + sqrt((yy - xx) ^ 2 + 4 * xy ^ 2)) / (2 * xy)
    printf "%.17g %.17g", (y - slope * x) / n, slope }' "$DATA/pearson1901.csv")
expect 'Pearson, closed form' near 1e-10 '5.7840437745 -0.545561197521' "$pearson"
known 'Pearson' 13 "$pearson" "$(member x tls --intercept "$DATA/pearson1901.csv")"
# The same model, solved in double by NumPy.
known 'Magnetometer, float' 5 '-68.1039103 82.8729937 -133.429226 187.655873 170.944098 163.542292' \
    "$("$BUILD/test/magnetometer" "$DATA/sensors/mag_out.txt" | cut -d ' ' -f 2-)"
known 'Heater, float, streamed' 3.5 '1.78704906 -0.790374444 0.00150644444 -0.000238250675 0.0997900529' \
    "$("$BUILD/test/arx" "$DATA/sensors/tclab_data.txt" | awk '{ print $2 }')"

finish 'outside data'
