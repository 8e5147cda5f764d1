# What the test scripts share. Each works in a scratch folder, and ends with `finish TITLE`.

ROOT=$(pwd)
BUILD=$(mkdir -p "${BUILD:-build}" && cd "${BUILD:-build}" && pwd)
SCRATCH=$(mktemp -d)
trap 'rm -rf "$SCRATCH"' EXIT
cd "$SCRATCH" || exit 1
export LC_ALL=C
passed=0
failed=0

orthofit() {
    "$BUILD/orthofit" "$@"
}

# expect NAME COMMAND...: the command succeeds.
expect() {
    expect_name=$1
    shift
    if "$@" >expect.log 2>&1; then
        passed=$((passed + 1))
    else
        failed=$((failed + 1))
        echo "FAIL $expect_name"
        tail -n 20 expect.log
    fi
}

# says STATUS PATTERN COMMAND...: it exits so, and a line of its output matches.
says() {
    says_status=$1 says_pattern=$2
    shift 2
    "$@" >says.log 2>&1
    says_actual=$?
    cat says.log
    [ "$says_actual" -eq "$says_status" ] && grep -q -e "$says_pattern" says.log
}

# near TOLERANCE "EXPECTED..." "ACTUAL...": as many numbers, each that close in relative terms.
near() {
    echo "expected $2, got $3"
    awk -v tolerance="$1" -v expected="$(echo $2)" -v actual="$(echo $3)" 'BEGIN {
        count = split(expected, e, " ")
        if (split(actual, a, " ") != count) exit 1
        for (i = 1; i <= count; i++)
            if (a[i] !~ /[0-9]/ || (a[i] - e[i]) ^ 2 > tolerance ^ 2 * (e[i] == 0 ? 1 : e[i] ^ 2)) exit 1
    }'
}

# member KEY ARGUMENTS...: the numbers under that key in the program's JSON.
member() {
    member_key=$1
    shift
    orthofit "$@" --json 2>>notes.log | sed -n "s/^  \"$member_key\": //p" | tr -d '[],'
}

finish() {
    echo "$1: $passed passed, $failed failed"
    [ "$failed" -eq 0 ]
}
