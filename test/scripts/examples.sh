# The programs of the README and docs/examples, on their synthetic data.
. test/scripts/expect.sh

expect 'README' says 0 '^y = 1.06 + 1.96 t$' "$BUILD/test/readme"
expect 'magnetometer' near 1e-4 '30 -45 12 220 200 180' "$("$BUILD/test/magnetometer" | cut -d ' ' -f 2-)"
awk 'BEGIN { for (i = 0; i < 50; i++) print cos(i), sin(i), 0 }' >flat.txt
expect 'magnetometer, turned in one plane' says 1 'turn the sensor' "$BUILD/test/magnetometer" flat.txt
expect 'arx' near 1e-3 '1.5 -0.56 0.02 0.005 1.2' "$("$BUILD/test/arx" | awk '{ print $2 }')"
expect 'allocation meets the demand' says 0 '^1 lost: rank 6, largest command [01]\..* 0.000$' "$BUILD/test/allocation"
expect 'allocation gives up yaw' says 0 '^2 lost: rank 5, largest command [01]\..* 0.250$' "$BUILD/test/allocation"
awk 'BEGIN { for (i = 0; i < 96; i++) print i % 16 == int(i / 16) + 2 }' >effect.txt
expect 'allocation from a file' says 0 '^2 lost: rank 6, largest command 8.000' "$BUILD/test/allocation" effect.txt

finish examples
