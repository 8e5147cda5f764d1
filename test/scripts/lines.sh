# For the tests of logs: the program must fit the line that the closed form gives.
. test/scripts/expect.sh
cp "$ROOT"/test/logs/* .

# line_through "X Y X Y ...": the intercept and the slope.
line_through() {
    echo "$1" | awk '{ for (i = 1; i < NF; i += 2) { n++; x += $i; y += $(i + 1) }
        for (i = 1; i < NF; i += 2) { xx += ($i - x / n) ^ 2; xy += ($i - x / n) * $(i + 1) }
        printf "%.17g %.17g", (y - xy / xx * x) / n, xy / xx }'
}

# holds "X Y ..." FILE [OPTIONS...]
holds() {
    points=$1
    shift
    expect "$*" near 1e-9 "$(line_through "$points")" "$(member x ls --intercept "$@")"
}

# tells STATUS PATTERN FILE [OPTIONS...]
tells() {
    status=$1 pattern=$2
    shift 2
    expect "$* says $pattern" says "$status" "$pattern" orthofit ls --intercept "$@"
}

# written FORMAT [OPTIONS...]: the rows are (1, 3), (2, 5.5) and (4, 9).
written() {
    printf -- "$1" >log
    shift
    holds '1 3 2 5.5 4 9' log "$@"
}
