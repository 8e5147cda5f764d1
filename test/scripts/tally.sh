#!/bin/sh
# Runs each test program or script, and adds up the "N passed, M failed" that each ends with.
# One that exits badly, or without that line, counts as a failure.

passed=0
failed=0
for program; do
    case $program in
    *.sh) output=$(sh "$program" 2>&1) ;;
    *) output=$("$program" 2>&1) ;;
    esac
    status=$?
    printf '%s\n' "$output"
    counts=$(printf '%s\n' "$output" | sed -n '$s/.*: \([0-9]*\) passed, \([0-9]*\) failed.*/\1 \2/p')
    good=${counts% *}
    bad=${counts#* }
    if [ -z "$counts" ] || { [ "$status" -ne 0 ] && [ "$bad" -eq 0 ]; }; then
        echo "FAIL $program ended with status $status"
        bad=1
    fi
    passed=$((passed + ${good:-0}))
    failed=$((failed + bad))
done
echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ]
