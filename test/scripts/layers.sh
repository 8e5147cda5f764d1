#!/bin/sh
# Every file of src/ compiles alone, and includes only from its own layer or a lower one.
# Folders of one height are products that do not need each other. No files of the program use each
# other in a circle.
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

program_height() { # PATH within src/cli
    case $1 in
    support.*) echo 1 ;;
    read/*) echo 2 ;;
    formula/* | options.* | classic.h) echo 3 ;;
    model/*) echo 4 ;;
    output/*) echo 5 ;;
    *) echo 6 ;;
    esac
}

# Pairs of the program's files, the first of which defines something that the second uses.
program_uses() {
    for file in $(find src/cli -name '*.c'); do
        gcc -w -Iinclude -c -o "$BUILD/layer.o" "$file" && nm -g "$BUILD/layer.o" | sed "s|\$| $file|"
    done | awk '$1 == "U" { user[++uses] = $3; used[uses] = $2; next } { home[$3] = $4 }
        END { for (k = 1; k <= uses; k++) if (used[k] in home) print home[used[k]], user[k] }'
}

status=0
program_uses | tsort >/dev/null || status=1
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
        if [ "$layer" = cli ] && [ "$(program_height "$(realpath --relative-to=src/cli "${file%/*}/$included")")" -gt "$(program_height "${file#src/cli/}")" ]; then
            echo "$file: must not include $included" && status=1
        fi
    done
done
exit $status
