# The programs of the README and docs/examples, on their synthetic data.
. test/scripts/expect.sh

expect 'README' says 0 '^20.00 C + 1.00e-06 C/ms$' "$BUILD/test/readme"
# Each worked call of the manual ends by saying what x is. A function at its top goes before main.
awk '/^```c$/ { top = block = ""; inside = 1; next }
    /^```$/ && inside && match(block, /x is \{[^}]*\}/) {
        name = "worked" ++count
        print substr(block, RSTART + 6, RLENGTH - 7) >(name ".txt")
        print "#include \"orthofit.h\"\n#include <math.h>\n#include <stdio.h>\n" top "int main(void) {\n" block \
            "for (size_t k = 0; k < sizeof x / sizeof *x; k++) printf(\"%g \", (double)x[k]);\nreturn status; }" >(name ".c")
    }
    /^```$/ { inside = 0 }
    inside { block = block $0 "\n" }
    inside && /^}$/ && block ~ /^(\/\*[^\n]*\n)?static [^=\n]*\)\n\{/ { top = block; block = "" }' "$ROOT"/docs/*.md
works() {
    (cd "$ROOT" && $COMPILE -o "$SCRATCH/worked" "$SCRATCH/$1.c" "$BUILD/liborthofit.a" -lm) && ./worked >x.txt &&
        near 1e-3 "$(tr -d , <"$1.txt")" "$(cat x.txt)"
}
for file in worked*.c; do
    expect "the manual's call that gives $(cat "${file%.c}.txt")" works "${file%.c}"
done

# The manual's tracker, as it stands there.
{ printf '#include "orthofit.h"\n#include <math.h>\n' && sed -n '/^\/\* The tracker/,/^```/p' "$ROOT/docs/streams.md" | sed '$d' &&
    cat "$ROOT/test/scripts/recipe.inc"; } >recipe.c
$COMPILE -I"$ROOT/include" -o recipe recipe.c "$BUILD/liborthofit.a" -lm
for case in flicker:0.1 pressure:0.01 spikes:0.01 dropout:0.01; do
    expect "the manual's tracker, $case" awk -v worst="$(./recipe "${case%:*}")" -v most="${case#*:}" \
        'BEGIN { print worst; exit !(worst > 0 && worst < most) }'
done

expect 'clock drift' near 0.01 '20 20 20 35 35 35' "$("$BUILD/test/clock_drift" | awk '{ print $3 }')"
expect 'position' near 0.05 '3 5 1.2' "$("$BUILD/test/position" | sed -n 's/^robust//p')"
expect 'bad readings' near 0.005 '9 -50 0.08' "$("$BUILD/test/bad_readings" | awk '{ print $1, $4, $7 }')"
expect 'magnetometer' near 1e-4 '30 -45 12 220 200 180' "$("$BUILD/test/magnetometer" | cut -d ' ' -f 2-)"
# Circles with noise of 3: a level one, and then an upright one as well.
for turns in 1 2; do
    awk -v turns=$turns 'function noise() { return 10 * (rand() - 0.5) } BEGIN {
        for (i = 0; i < 120 * turns; i++)
            print 200 * cos(i) + noise(), 200 * sin(i) * (i < 120) + noise(), 200 * sin(i) * (i >= 120) + 440 + noise() }' >flat.txt
    for program in magnetometer compass; do
        expect "$program, $turns flat turns" says 1 'turn the sensor' "$BUILD/test/$program" flat.txt
    done
done
expect 'compass' near 1e-3 '30 -45 12 220 180 200' \
    "$("$BUILD/test/compass" | awk 'NR == 1 { print $2, $3, $4 } NR == 2 { print 1 / $2, 1 / $3, 1 / $4 }')"
# Level, and then upside down.
awk 'BEGIN { for (i = 0; i < 240; i++) print 200 * cos(i) + 9 * rand(), 200 * sin(i) + 9 * rand(), (i < 120 ? 440 : -440) + 9 * rand() }' >sides.txt
expect 'compass, two sides' says 1 'turn the sensor' "$BUILD/test/compass" sides.txt
expect 'arx' near 1e-3 '1.5 -0.56 0.02 0.005 1.2' "$("$BUILD/test/arx" | awk '{ print $2 }')"
expect 'allocation meets a demand that clipping misses' \
    says 0 '^roll 4: unmet demand 0.000 .* clipping leaves 0.7' "$BUILD/test/allocation"
# With one actuator for each axis, the demand less its limits is (0, -0.1, 10, 3, 0, 0).
awk 'BEGIN { for (i = 0; i < 96; i++) print i % 16 == int(i / 16) + 2 }' >effect.txt
expect 'allocation from a file' says 0 '^roll 4: unmet demand 10.441' "$BUILD/test/allocation" effect.txt

finish examples
