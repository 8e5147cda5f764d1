#!/bin/sh
# library.sh INPUTS SEED FUZZER...: runs each, two at a time. A failing input stays beside its fuzzer.
inputs=$1 seed=$2
shift 2
# A long run favours quick inputs. That goes by the clock, which makes it vary more for one seed.
haste=-entropic_scale_per_exec_time=$((inputs > 1000000))
export ASAN_OPTIONS=malloc_context_size=0:quarantine_size_mb=8
printf '%s\n' "$@" | xargs -P 2 -I FUZZER sh -c \
    "FUZZER -runs=$inputs -seed=$seed -max_len=300 -len_control=0 $haste -timeout=20 -artifact_prefix=FUZZER- >FUZZER.log 2>&1"
failed=0
for fuzzer; do
    if grep -q "^Done $inputs runs" "$fuzzer.log"; then
        echo "$fuzzer: $inputs inputs, $(grep '^judged calls' "$fuzzer.log")"
    else
        failed=$((failed + 1))
        grep -v -e '^#[0-9]' -e NEW_FUNC "$fuzzer.log" | cut -c 1-200 | head -n 60
    fi
done
echo "fuzz-library: $(($# - failed)) passed, $failed failed"
[ "$failed" -eq 0 ]
