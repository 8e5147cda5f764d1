# Each way to take the library elsewhere, from a folder outside the checkout; and what it exports.
. test/scripts/expect.sh

export MAKEFLAGS=
DIST=$BUILD/dist
STRICT='-pedantic -Wall -Wextra -Wconversion -Wdouble-promotion -Wvla -Wshadow -Werror'
VERSION=$(sed -n 's/^#define ORTHOFIT_VERSION "\(.*\)"/\1/p' "$ROOT/include/orthofit.h")
cp "$BUILD/test/readme.c" fit.c

solves() {
    says 0 '^20.00 C + 1.00e-06 C/ms$' "$1"
}

two_files() { # COMPILER FLAGS...
    mkdir -p vendor && cp "$DIST/orthofit.c" "$DIST/orthofit.h" vendor &&
        "$@" -std=c99 $STRICT -c -o vendor/orthofit.o vendor/orthofit.c &&
        "$1" -Ivendor -o fit fit.c vendor/orthofit.o -lm && solves ./fit
}

lacks() { # PATTERN COMMAND...: the command prints something, and no line of it matches.
    lacks_pattern=$1
    shift
    "$@" >listing && [ -s listing ] && ! grep -E "$lacks_pattern" listing
}

only() { # PATTERN COMMAND...: every line matches.
    only_pattern=$1
    shift
    "$@" >listing && [ -s listing ] && ! grep -v -E "$only_pattern" listing
}

exported() {
    nm -g --defined-only "$@" | awk 'NF == 3 { print $3 }'
}

imported() {
    nm -u "$@" | awk 'NF == 2 { print $2 }'
}

public_macros() {
    sed -n 's/^#define \([A-Za-z_0-9]*\).*/\1/p' "$DIST"/*.h
}

from_cxx() {
    printf '#include "orthofit_slicot.h"\n#include "orthofit_selftest.h"\n' | cat - fit.c >fit.cpp &&
        c++ -std=c++11 $STRICT -I"$DIST" -o fit fit.cpp vendor/orthofit.o -lm && solves ./fit
}

defined_macros() { # FILE...: the names that are defined after including them
    printf '#include <%s>\n' float.h limits.h math.h string.h orthofit_selftest.h "$@" |
        cc -O2 -I"$DIST" -dM -E - | cut -d ' ' -f 2 | sort
}

leaves_no_macro() {
    defined_macros >before && defined_macros orthofit.c orthofit_selftest.c | diff before -
}

unity_build() {
    printf '#include "%s"\n' orthofit.c orthofit_selftest.c orthofit_selftest_main.c >unity.c &&
        echo 'typedef int real, block; int scale, row(void);' >>unity.c &&
        cc -std=c99 -I"$DIST" -o unity unity.c -lm && says 0 ' passed, 0 failed' ./unity
}

plain_copy() { # COMPILER FLAGS...
    rm -rf objects && mkdir objects && (cd objects && "$@" -std=c99 $STRICT -I"$ROOT/include" -c "$ROOT"/src/*.c)
}

from_fortran() {
    cat >caller.f90 <<'END'
double precision a(2), b(2), c(2, 2), s(3), x(1), work(20)
integer jpvt(1), rank, iwarn, info, info2
a = [3, 6]; b = [4, 8]; c = reshape([3, 6, 4, 8], [2, 2])
call mb02qd('L', 'N', 2, 1, 1, 1d-9, 0d0, a, 2, b, 2, x, jpvt, rank, s, work, 20, info)
call mb02md('R', 2, 1, 1, rank, c, 2, s, x, 1, 0d0, jpvt, work, 20, iwarn, info2)
print '(2i2, 2f7.4)', info, info2, b(1), x(1)
end
END
    cc -DORTHOFIT_FORTRAN -std=c99 $STRICT -c -o fortran.o "$DIST/orthofit.c" &&
        gfortran -o caller caller.f90 fortran.o && says 0 '0 0 1.3333 1.3333' ./caller
}

unpacks() {
    mkdir unpacked && tar -xzf "$DIST/orthofit-$VERSION.tar.gz" -C unpacked && [ "$(ls unpacked)" = "orthofit-$VERSION" ] &&
        mv "unpacked/orthofit-$VERSION" tree && make -s -j2 -C tree CC=clang AR=gcc-ar CFLAGS=-O0 &&
        [ ! -e tree/build/orthofit ] && grep -q 'clang.*-O0 gcc-ar' tree/build/flags
}

installs() {
    make -s -j2 -C tree CC=clang AR=gcc-ar CFLAGS=-O0 install PREFIX="$SCRATCH/usr" &&
        export PKG_CONFIG_PATH="$SCRATCH/usr/lib/pkgconfig" && [ "$(pkg-config --modversion orthofit)" = "$VERSION" ] &&
        cc -o fit fit.c $(pkg-config --cflags --libs orthofit) && solves ./fit && says 0 "$VERSION" usr/bin/orthofit --version
}

with_cmake() { # NAME LINES
    mkdir "$1" && cat >"$1/CMakeLists.txt" <<END
cmake_minimum_required(VERSION 3.18)
project(user C)
$2
add_executable(fit ../fit.c)
target_link_libraries(fit orthofit::orthofit)
END
    cmake -S "$1" -B "$1/out" -DCMAKE_EXPORT_COMPILE_COMMANDS=1 && cmake --build "$1/out" -j 2 && solves "$1/out/fit" &&
        grep '"command".*/fit\.c' "$1/out/compile_commands.json" >command && lacks 'errno|sections|-std' cat command
}

fetches() {
    rm -rf tree/build && git init -q -b main tree && git -C tree add -A &&
        git -C tree -c user.name=test -c user.email=test@example.com commit -q -m release &&
        with_cmake fetched "include(FetchContent)
FetchContent_Declare(orthofit GIT_REPOSITORY file://$SCRATCH/tree GIT_TAG main SOURCE_SUBDIR src)
FetchContent_MakeAvailable(orthofit)"
}

expect 'two files, float only' two_files gcc -Os -DORTHOFIT_NO_F64
expect 'no double is left' lacks 'f64' nm vendor/orthofit.o
expect 'two files, Clang' two_files clang -O1
expect 'two files, GCC' two_files gcc -O1
expect 'version stamp' grep -q "version $VERSION" "$DIST/orthofit.c"
expect 'no macro is left behind' leaves_no_macro
expect 'a unity build with the self-test' unity_build
expect 'from C++' from_cxx
expect 'from Fortran' from_fortran
expect 'the self-test is clean too' cc -std=c99 $STRICT -c -o selftest.o "$DIST/orthofit_selftest.c"
expect 'a plain copy of src, with Clang' plain_copy clang -O2 -mavx512f
expect 'a plain copy of src, with GCC' plain_copy gcc -O2
expect 'symbols carry the prefix' only '^orthofit_' exported vendor/orthofit.o selftest.o objects/*.o
expect 'macros carry the prefix' only '^ORTHOFIT_' public_macros
expect 'what it needs of libc' only '^(sqrtf?|fabsf?|mem(cpy|set|move)|_GLOBAL_OFFSET_TABLE_)$' imported vendor/orthofit.o objects/*.o
expect 'what the self-test needs' only '^(orthofit_.*|sqrtf?|fabsf?|mem(cpy|set)|_GLOBAL_OFFSET_TABLE_)$' imported selftest.o
expect 'no mutable static' lacks ' [bBdDC] ' nm vendor/orthofit.o objects/*.o
expect 'the archive builds, and only the library' unpacks
expect 'install and pkg-config' installs
expect 'add_subdirectory' with_cmake nested "add_subdirectory($SCRATCH/tree/src orthofit)"
expect 'FetchContent' fetches

finish packages
