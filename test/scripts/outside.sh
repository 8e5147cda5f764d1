# What the checks of the packages share: a folder outside the checkout, with the README's program.
. test/scripts/expect.sh

export MAKEFLAGS=
DIST=$BUILD/dist
STRICT='-pedantic -Wall -Wextra -Wconversion -Wdouble-promotion -Wvla -Wshadow -Werror'
VERSION=$(sed -n 's/^#define ORTHOFIT_VERSION "\(.*\)"/\1/p' "$ROOT/include/orthofit.h")
cp "$BUILD/test/readme.c" fit.c

solves() {
    says 0 '^20.00 C + 1.00e-06 C/ms$' "$1"
}

lacks() { # PATTERN COMMAND...: the command prints something, and no line of it matches.
    lacks_pattern=$1
    shift
    "$@" >listing && [ -s listing ] && ! grep -E "$lacks_pattern" listing
}
