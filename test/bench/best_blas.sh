#!/bin/sh
# Runs a command with OpenBLAS's widest kernel for this processor. Left alone, OpenBLAS falls back
# to an old kernel on a model that it does not know.
if [ -z "$OPENBLAS_CORETYPE" ]; then
    if grep -qs avx512vl /proc/cpuinfo; then
        export OPENBLAS_CORETYPE=SkylakeX
    elif grep -qs avx2 /proc/cpuinfo; then
        export OPENBLAS_CORETYPE=Haswell
    fi
fi
exec "$@"
