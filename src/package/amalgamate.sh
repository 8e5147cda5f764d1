#!/bin/sh
# Joins source files into one, on standard output. SEARCH lists the folders of the includes.
#
#   amalgamate.sh FILE                FILE with its private includes in place
#   amalgamate.sh COMMON BODY NAME    the file NAME: COMMON once, then BODY in each precision
#
# C has no templates, so NAME includes itself for each precision, and a list of #defines gives each
# private name a suffix.
set -eu

expand() {
    awk -v search="$SEARCH" '
    function locate(name,    folders, count, i, path, line) {
        count = split(search, folders, " ")
        for (i = 1; i <= count; i++) {
            path = folders[i] "/" name
            if ((getline line <path) >= 0) { close(path); return path }
        }
        print "amalgamate.sh: cannot find " name >"/dev/stderr"
        exit 1
    }
    function put(path,    line, name) {
        while ((getline line <path) > 0) {
            name = line
            if (sub(/^#include "/, "", name) && sub(/".*/, "", name) && name !~ /^orthofit.*\.h$/) {
                print "\n/* ======== " name " ======== */"
                put(locate(name))
            } else {
                print line
            }
        }
        close(path)
    }
    BEGIN { put(ARGV[1]); exit }' "$1"
}

private_names() {
    sed -n -E -e '/NAMED\(/d' -e 's/ __attribute__.*;/;/' -e 's/API\([a-z_0-9]*\)/T/g' \
        -e 's/^(static|INLINE|OUTLINE) [^(=]*[ *]([a-z_0-9]+)(\(|\[| =).*/\2/p' \
        -e 's/^(typedef .*|\}) ([a-z_0-9]+);.*/\2/p' | LC_ALL=C sort -u
}

macros() {
    sed -n -E 's/^#define ([A-Za-z_0-9]+).*/\1/p' | LC_ALL=C sort -u
}

if [ $# -eq 1 ]; then
    expand "$1"
    exit
fi

body=$(expand "$2")
cat <<END
/* $3, version $VERSION. MIT licence, copyright the orthofit authors.
 * Generated from orthofit's source tree. The file includes itself, so keep its name. */
#ifndef ORTHOFIT_PASS_
#define ORTHOFIT_PASS_

#include "${3%.c}.h"
END
printf '%s\n' "$body" | grep -E '^#include <(float|limits|math|std[a-z]*|string)\.h>'
expand "$1"
printf '\n/* Each private name gets the suffix of its precision. */\n'
printf '%s\n' "$body" | private_names | sed 's/.*/#define & NAMED(&)/'
for bits in 32 64; do
    cat <<END

#ifndef ORTHOFIT_NO_F$bits
#define PRECISION $bits
#define NAMED(name) name##_f$bits
#include "$3"
#endif
END
done
printf '\n#else\n\n%s\n\n' "$body"
printf '%s\n#define NAMED\n#define PRECISION\n' "$body" | macros | sed 's/^/#undef /'
echo '#endif'
