#!/bin/sh
# Joins source files into one, on standard output. An include is looked for beside the file that
# names it, and then in the folders of SEARCH.
#
#   amalgamate.sh FILE                FILE with its private includes in place
#   amalgamate.sh COMMON BODY NAME    the file NAME: COMMON once, then BODY in each precision
#
# C has no templates, so NAME includes itself for each precision, and a list of #defines gives each
# private name a prefix. Every macro is undefined again at the end, so that NAME can be part of a
# unity build.
set -eu

expand() { # FILE KEEP_PUBLIC_INCLUDES
    awk -v search="${SEARCH:-}" -v keep_public="$2" '
    function locate(name, parent,    folders, count, i, path, line) {
        sub(/\/[^\/]*$/, "", parent)
        count = split(parent " " search, folders, " ")
        for (i = 1; i <= count; i++) {
            path = folders[i] "/" name
            while (sub(/[a-z]+\/\.\.\//, "", path)) continue
            if (path in seen) return path
            if ((getline line <path) >= 0) { close(path); return path }
        }
        print "amalgamate.sh: cannot find " name >"/dev/stderr"
        exit 1
    }
    function put(path,    line, name, found) {
        seen[path] = 1
        while ((getline line <path) > 0) {
            name = line
            if (!sub(/^#include "/, "", name) || !sub(/".*/, "", name)) {
                print line
            } else if (name ~ /^orthofit.*\.h$/) {
                if (keep_public) print line
            } else if (!((found = locate(name, path)) in seen)) {
                sub(/^\.\.\//, "", name)
                print "\n/* ======== " name " ======== */"
                put(found)
            }
        }
        close(path)
    }
    BEGIN { put(ARGV[1]); exit }' "$1"
}

private_names() {
    sed -n -E -e '/NAMED\(/d' -e 's/ __attribute__.*;/;/' -e 's/API\([a-z_0-9]*\)/T/g' \
        -e 's/^(static|INLINE|OUTLINE|OPERATION) [^(=]*[ *]([a-z_0-9]+)(\(|\[| =).*/\2/p' \
        -e 's/^(typedef .*|\}) ([a-z_0-9]+);.*/\2/p' | LC_ALL=C sort -u
}

macros() {
    sed -n -E 's/^#define ([A-Za-z_0-9]+).*/\1/p' | LC_ALL=C sort -u
}

if [ $# -eq 1 ]; then
    expand "$1" 1
    exit
fi

body=$(expand "$2" 0)
names=$(printf '%s\n' "$body" | private_names)
cat <<END
/* $3, version $VERSION. MIT licence, copyright the orthofit authors.
 * Generated from orthofit's source tree. The file includes itself, so keep its name. */
#ifndef ORTHOFIT_PASS_
#define ORTHOFIT_PASS_

#include "${3%.c}.h"
END
printf '%s\n' "$body" | grep -E '^#include <(float|limits|math|std[a-z]*|string)\.h>' | sort -u
expand "$1" 1
printf '\n/* Each private name gets a prefix that names the file and the precision. */\n'
printf '%s\n' "$names" | sed 's/.*/#define & NAMED(&)/'
for bits in 32 64; do
    cat <<END

#ifndef ORTHOFIT_NO_F$bits
#define PRECISION $bits
#define NAMED(name) ${3%.c}_f${bits}_##name
#include "$3"
#endif
END
done
echo
printf '#undef %s\n' $names ORTHOFIT_PASS_
printf '\n#else\n\n%s\n\n' "$body"
printf '%s\n#define NAMED\n#define PRECISION\n' "$body" | macros | sed 's/^/#undef /'
echo '#endif'
