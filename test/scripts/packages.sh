# Each way to take the library elsewhere, from a folder outside the checkout; and what it exports.
. test/scripts/outside.sh

two_files() { # COMPILER FLAGS...
    mkdir -p vendor && cp "$DIST/orthofit.c" "$DIST/orthofit.h" vendor &&
        "$@" -std=c99 $STRICT -c -o vendor/orthofit.o vendor/orthofit.c &&
        "$1" -Ivendor -o fit fit.c vendor/orthofit.o -lm && solves ./fit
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
        g++ -std=c++11 $STRICT -I"$DIST" -o fit fit.cpp vendor/orthofit.o -lm && solves ./fit
}

# The desktop program's C, for each kind of fit.
emitted_as_cxx() {
    for fit in 'ls --poly 2' 'plane' 'curve --model a*exp(b/"1") --start a=1,b=1'; do
        printf '1,3\n2,2.1\n3,1.8\n4,1.6\n' | (set -f && orthofit $fit --f32 --emit-c emitted.c -) &&
            g++ -std=c++11 $STRICT -x c++ -c emitted.c && gcc -std=c99 $STRICT -c emitted.c || return 1
    done
}

# No Windows SDK is here, so two headers stand in for it.
as_msvc() {
    mkdir -p sdk && echo 'float sqrtf(float), fabsf(float); double sqrt(double), fabs(double);' >sdk/math.h &&
        printf '#include <stddef.h>\nvoid *memcpy(void *, const void *, size_t), *memset(void *, int, size_t);\n' >sdk/string.h &&
        clang --target=x86_64-pc-windows-msvc -O2 -Wall -Wextra -Werror -isystem sdk -fsyntax-only "$DIST/orthofit.c"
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

keeps_fortran() {
    make -s -j2 -C tree CC=clang CFLAGS=-O0 CPPFLAGS=-DORTHOFIT_FORTRAN &&
        make -s -j2 -C tree CC=clang CFLAGS=-O0 install PREFIX="$SCRATCH/fortran" &&
        says 0 'T mb02qd_' nm fortran/lib/liborthofit.a
}

# IB01PD is one of SLICOT's own callers of MB02QD.
replaces_in_slicot() {
    echo 'void ib01pd_(void); int main(int n, char **v) { if (n > 9) ib01pd_(); return !v; }' >ident.c &&
        cc -o ident ident.c fortran/lib/liborthofit.a -lslicot -lm && lacks 'mb02qd_' nm ident &&
        cc -o ident ident.c -Wl,-u,mb02qd_ fortran/lib/liborthofit.a -lslicot -lm && says 0 'T mb02qd_' nm -D ident
}

installs_for_bare_metal() {
    (umask 077 && make -s -j2 -C tree BUILD=cross CC=arm-none-eabi-gcc AR=arm-none-eabi-ar CFLAGS=-O0 install \
        DESTDIR="$SCRATCH/my stage" PREFIX=/opt/arm) && [ ! -e 'my stage/opt/arm/bin' ] &&
        grep -x prefix=/opt/arm 'my stage/opt/arm/lib/pkgconfig/orthofit.pc' &&
        [ "$(find 'my stage' -type f -perm 644 | wc -l)" -eq 4 ] && [ -z "$(find 'my stage' -type d ! -perm 755)" ]
}

# Make 3.81 takes the first pattern rule that matches, so no pattern may reach the program's objects.
has_no_pattern_for_objects() {
    lacks '^build/(cli/)?%\.o: src' make -C tree -p -n clean
}

survives_autocrlf() {
    rm -rf tree/build tree/cross && cp "$ROOT/.gitattributes" tree && git init -q -b main tree && git -C tree add -A &&
        git -C tree -c user.name=test -c user.email=test@example.com commit -q -m release &&
        git clone -q -c core.autocrlf=true tree clone && make -s -C clone build/dist/orthofit.c &&
        cmp clone/build/dist/orthofit.c "$DIST/orthofit.c"
}

expect 'two files, float only' two_files gcc -Os -DORTHOFIT_NO_F64
expect 'no double is left' lacks '_f64' nm vendor/orthofit.o
expect 'two files, Clang' two_files clang -O1
expect 'x87 evaluation beside SSE2' two_files gcc -O2 -mfpmath=387
expect 'two files, GCC' two_files gcc -O1
expect 'version stamp' grep -q "version $VERSION" "$DIST/orthofit.c"
expect 'no macro is left behind' leaves_no_macro
expect 'a unity build with the self-test' unity_build
expect 'from C++' from_cxx
expect 'emitted C, as C and as C++' emitted_as_cxx
expect 'Clang in the mode of MSVC' as_msvc
expect 'two files, at -Og' two_files gcc -Og
expect 'the same with AVX2' gcc -Og -mavx2 -mfma -Wall -Werror -I"$ROOT/include" -S "$ROOT/src/orthofit_f32.c"
expect 'and for Helium' arm-none-eabi-gcc -Og -mcpu=cortex-m55 -mfloat-abi=hard --specs=picolibc.specs -Wall -Werror \
    -I"$ROOT/include" -S "$ROOT/src/orthofit_f32.c"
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
expect 'install keeps the Fortran symbols' keeps_fortran
expect "replacing MB02QD for SLICOT's own callers" replaces_in_slicot
expect 'install with a cross compiler' installs_for_bare_metal
expect 'rules that suit make 3.81' has_no_pattern_for_objects
expect 'a clone with core.autocrlf' survives_autocrlf

finish packages
