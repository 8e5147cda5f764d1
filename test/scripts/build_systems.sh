# The library's own folder and its archives, as each build system takes them.
. test/scripts/outside.sh
FOLDER=$DIST/orthofit
ARCHIVE=$DIST/orthofit-library-$VERSION
REPOSITORY=file://$SCRATCH/repository
ADDRESS='https://example.com/orthofit?a&b'

in_an_ide() {
    cc -I"$FOLDER/src" -o fit fit.c $(find "$FOLDER" -name '*.c') -lm && solves ./fit
}

unzips() { # FOLDER
    /usr/bin/python3 -m zipfile -e "$ARCHIVE.zip" "$1" && diff -r "$1/orthofit" "$FOLDER"
}

states_its_version() {
    /usr/bin/python3 -m json.tool "$FOLDER/library.json" | grep "\"version\": \"$VERSION\"" &&
        grep -x "version=$VERSION" "$FOLDER/library.properties" &&
        grep -x "version: \"$VERSION\"" "$FOLDER/idf_component.yml" && ! grep -r -e @VERSION@ -e @URL@ "$FOLDER"
}

# A tool that is given the main branch searches all of it for a manifest.
has_no_false_manifest() {
    lacks '/(library\.(json|properties)|idf_component\.yml|meson\.build|module\.json|package\.json)$' find "$ROOT/src" "$ROOT/test"
}

branch() { # [VARIABLE...]
    make -s -C repository library-branch "$@"
}

# In a repository of its own, which has one staged change and one that is not.
makes_a_branch() {
    export GIT_AUTHOR_NAME=test GIT_AUTHOR_EMAIL=test@example.com GIT_COMMITTER_NAME=test GIT_COMMITTER_EMAIL=test@example.com
    mkdir repository && tar -xzf "$DIST/orthofit-$VERSION.tar.gz" -C repository --strip-components=1 &&
        cp "$ROOT/.gitignore" repository && git init -q -b main repository && git -C repository add -A &&
        git -C repository commit -q -m release && echo >>repository/README.md && git -C repository add README.md &&
        echo >>repository/Makefile && git -C repository status --porcelain --branch >before &&
        branch "URL=$ADDRESS" && git -C repository status --porcelain --branch | diff before - &&
        git clone -q -b "library-v$VERSION" "$REPOSITORY" cloned && diff -r -x .git -x library.properties cloned "$FOLDER" &&
        grep -F -x "url=$ADDRESS" cloned/library.properties
}

keeps_its_tags() {
    says 0 'up to date' branch "URL=$ADDRESS" && says 2 'holds other files' branch &&
        branch VERSION=9.0.0 && [ "$(git -C repository rev-parse library^)" = "$(git -C repository rev-parse "library-v$VERSION")" ]
}

with_cmake() { # NAME LINES [OPTIONS...]
    mkdir "$1" && cat >"$1/CMakeLists.txt" <<END
cmake_minimum_required(VERSION 3.18)
project(user C)
$2
add_executable(fit ../fit.c)
target_link_libraries(fit orthofit::orthofit)
END
    name=$1
    shift 2
    cmake -S "$name" -B "$name/out" -DCMAKE_EXPORT_COMPILE_COMMANDS=1 "$@" && cmake --build "$name/out" -j 2 &&
        solves "$name/out/fit" &&
        grep -E '"command".*/fit\.dir' "$name/out/compile_commands.json" >command && lacks 'errno|sections|-std' cat command
}

fetched() { # NAME SOURCE
    with_cmake "$1" "include(FetchContent)
FetchContent_Declare(orthofit $2)
FetchContent_MakeAvailable(orthofit)"
}

found() { # NAME SOURCE_FOLDER
    cmake -S "$2" -B "$1-build" && cmake --build "$1-build" -j 2 && cmake --install "$1-build" --prefix "$SCRATCH/$1-usr" &&
        with_cmake "$1" "find_package(orthofit $VERSION REQUIRED)" -DCMAKE_PREFIX_PATH="$SCRATCH/$1-usr"
}

# No Windows SDK is here, so this only configures, and reads the link line that it would use.
links_no_libm_on_windows() {
    mkdir windows && printf '%s\n' 'cmake_minimum_required(VERSION 3.18)' 'project(user C)' \
        "add_subdirectory($FOLDER orthofit)" 'add_executable(fit ../fit.c)' \
        'target_link_libraries(fit orthofit::orthofit)' >windows/CMakeLists.txt &&
        cmake -G Ninja -S windows -B windows/out -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_C_COMPILER=clang \
            -DCMAKE_C_COMPILER_TARGET=x86_64-pc-windows-msvc -DCMAKE_RC_COMPILER=true -DCMAKE_C_COMPILER_WORKS=1 &&
        lacks ' -lm| m\.lib' grep 'LINK_LIBRARIES.*orthofit' windows/out/build.ninja
}

with_meson() { # FOLDER
    cp fit.c "$1" && printf '%s\n' "project('user', 'c')" \
        "executable('fit', 'fit.c', dependencies: dependency('orthofit', version: '$VERSION'))" >"$1/meson.build" &&
        meson setup "$1/out" "$1" && ninja -C "$1/out" && solves "$1/out/fit"
}

with_meson_folder() {
    unzips meson/subprojects && with_meson meson
}

with_meson_wrap() {
    mkdir -p wrap/subprojects && printf '%s\n' '[wrap-git]' "url = $REPOSITORY" "revision = library-v$VERSION" \
        '[provide]' 'dependency_names = orthofit' >wrap/subprojects/orthofit.wrap && with_meson wrap
}

# A sketch never ends, so the simulator is stopped once the line has come.
on_an_arduino() { # BOARD PROCESSOR SKETCH_FOLDER LINE
    sketch=$(basename "$3") out=$SCRATCH/$2-$(basename "$3")
    mkdir "$out" && arduino-builder -hardware /usr/share/arduino/hardware -hardware /usr/share/arduino-builder \
        -tools /usr/bin -libraries libraries -fqbn "arduino:avr:$1" -build-path "$out" \
        -prefs compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__ "$3/$sketch.ino" || return 1
    timeout 60 simavr -m "$2" -f 16000000 "$out/$sketch.ino.elf" >"$out/serial" 2>&1 &
    simulator=$!
    while kill -0 $simulator 2>/dev/null && ! grep -q "$4" "$out/serial"; do
        sleep 0.2
    done
    kill $simulator
    says 0 "$4" cat "$out/serial"
}

expect 'every source of the folder links with an application' in_an_ide
expect 'the ZIP archive holds the folder' unzips libraries
expect 'the manifests have the version' states_its_version
expect 'add_subdirectory' with_cmake nested "add_subdirectory($FOLDER orthofit)"
expect 'FetchContent from the ZIP archive' fetched zip "URL $ARCHIVE.zip"
expect 'FetchContent from the tar archive' fetched tar "URL $ARCHIVE.tar.gz"
expect 'FetchContent from the source tree' fetched tree "URL $DIST/orthofit-$VERSION.tar.gz SOURCE_SUBDIR src"
expect 'install and find_package' found folder "$FOLDER"
expect 'the same from the source tree' found source "$ROOT/src"
expect 'a unity build' with_cmake unity "add_subdirectory($ROOT/src orthofit)" -DCMAKE_UNITY_BUILD=ON
expect 'a compiler with no table of features' with_cmake tiny "add_subdirectory($ROOT/src orthofit)" -DCMAKE_C_COMPILER=tcc
expect 'Clang on Windows' links_no_libm_on_windows
expect 'Meson' with_meson_folder
expect 'no template looks like a manifest' has_no_false_manifest
expect 'the library branch' makes_a_branch
expect 'FetchContent from that branch' fetched git "GIT_REPOSITORY $REPOSITORY GIT_TAG library-v$VERSION"
expect 'Meson from that branch' with_meson_wrap
expect 'a second run, and a later version' keeps_its_tags
for board in 'uno atmega328p' 'mega:cpu=atmega2560 atmega2560'; do
    expect "calibration on $board" on_an_arduino $board libraries/orthofit/examples/Calibration 'offset -200.48 g, counts per gram 420.01'
    expect "tracker on $board" on_an_arduino $board libraries/orthofit/examples/Tracker '3.700 V, 0.100 ohm'
done
# Sketches that fitted an Uno with an earlier release, and so must for ever.
expect 'the full stream on an Uno' on_an_arduino uno atmega328p "$ROOT/test/targets/sketches/FullTracker" '3.700 V, 0.100 ohm'
expect 'mixed TLS on an Uno' on_an_arduino uno atmega328p "$ROOT/test/targets/sketches/NoisyTracker" '3.700 V, 0.050 ohm'
expect 'covariance on an Uno' on_an_arduino uno atmega328p "$ROOT/test/targets/sketches/Covariance" 'slope 3.000'
expect 'bounds on an Uno' on_an_arduino uno atmega328p "$ROOT/test/targets/sketches/Allocation" 'second motor 0.598'

finish 'build systems'
