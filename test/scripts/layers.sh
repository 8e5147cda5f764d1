#!/bin/sh
# Every file of src/ compiles alone, and includes only from its own layer or a lower one.
# Folders of one height are products that do not need each other.
set -eu

height() { # FOLDER
    case $1 in
    base) echo 1 ;;
    kernel) echo 2 ;;
    core) echo 3 ;;
    triangle) echo 4 ;;
    qr | svd) echo 5 ;;
    ls | tls | bounded | factors) echo 6 ;;
    stream) echo 7 ;;
    fit | robust | nonlinear) echo 8 ;;
    api) echo 9 ;;
    *) echo 10 ;;
    esac
}

status=0
for file in $(find src -name '*.[ch]'); do
    for compiler in 'gcc -Os' 'clang -O2 -mavx2'; do
        printf '#include "%s"\n' "$file" |
            $compiler -std=c99 -Wall -Wextra -Wno-unused-function -Wno-unused-const-variable -Werror \
                -I. -Iinclude -fsyntax-only -x c - || status=1
    done
    layer=$(echo "$file" | cut -d / -f 2)
    for included in $(sed -n 's/^#include "\(.*\)".*/\1/p' "$file" | grep -v '^orthofit'); do
        other=$(realpath --relative-to=src "${file%/*}/$included" | cut -d / -f 1)
        # The program stands on the public headers alone.
        if [ "$other" != "$layer" ] && { [ "$(height "$other")" -ge "$(height "$layer")" ] || [ "$layer" = cli ]; }; then
            echo "$file: must not include $included" && status=1
        fi
    done
done
exit $status
