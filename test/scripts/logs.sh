# Logs as serial terminals save them. Each must give the fit of the numbers that it holds, which
# are written out here and solved by the closed form for a line.
. test/scripts/lines.sh

monitor='100 15 200 25 300 35 400 46'
calibration='100 81 200 162 300 240 400 322'
holds "$monitor" serial-monitor.txt --use adc --rhs mv
holds '1 3.1 2 5 3 7.1 4 9' serial-plotter.txt --use x --rhs y
holds "$calibration" labelled.log --use raw --rhs mv
holds "$calibration" coloured.log --after cal:
holds '10 41 11 43 15 47 12 42' two-kinds.txt --after Raw: --use 1
holds '1 2 2 4 3 6.1' leading-nul.csv
holds '1 20.5 2 21 3 21.6 4 22' unit-suffix.csv
holds '1 2.1 2 3.9 3.5 7.1 4 8' units-row.csv --use ch1 --rhs ch2
holds "$(awk 'NR > 5 { printf "%s %s ", $2, $3 }' empty-last-column.lvm)" empty-last-column.lvm --use U --rhs I
holds '1 3.1 2.5 6 2.9 6.9 4.4 9.7' row-names.txt --use x --rhs y
holds '1 3.1 2.5 6 2.9 6.9 4.4 9.7' row-names.txt
holds '1 3.1 2.5 6 2.9 6.9 4.4 9.7 5 11.1' index-column.csv
tells 0 'column 1 has no name.*--use' index-column.csv
tells 0 "the unit 'C' was dropped" unit-suffix.csv
tells 1 'line 2, column 1.*another label.*--after' two-kinds.txt
tells 0 'other labels.*lines 2, 4, 6, 8' two-kinds.txt --use 2

holds '100 1000 200 2000 300 3001' status-line.csv --skip-bad-rows
holds "$(grep '^[0-9]' reboot.csv | tr ',\n' '  ')" reboot.csv --skip-bad-rows
holds '1.5 2.5 2.5 4.5 4.5 8.6 5.5 10.4' not-a-number.csv --skip-bad-rows
for file in status-line.csv reboot.csv not-a-number.csv; do
    tells 1 'line [35], .*--skip-bad-rows' $file
done
tells 0 'bad rows were passed over: 2, at lines 5, 6' reboot.csv --skip-bad-rows
expect 'skipped rows in JSON' near 0 '2 3 4' \
    "$(member 'skipped_[a-z]*' ls --skip-bad-rows not-a-number.csv)"

tells 0 'Warning: The last line, 6, has no end' cut-last-line.csv
tells 0 'The last line, 6' cut-last-line.csv --stream --json
printf '1,3\n2,5.1\n3,6.9\n4,9.1\n5,11' >whole.csv
expect 'a last line that fits is not suspected' says 0 '"warnings": \[\]' orthofit ls --intercept --json whole.csv

tells 1 'ambiguous.*--comma thousands' thousands.tsv
holds "$(sed 1d thousands.tsv | tr -d , | tr '\t\n' '  ')" thousands.tsv --comma thousands
holds "$(sed 1d thousands.tsv | tr ',\t\n' '.  ')" thousands.tsv --comma decimal
tells 1 'line 3.*hexadecimal.*--hex' bare-hex.csv
holds '1024 100 1234 121 1505 150 1536 155' bare-hex.csv --hex adc
tells 1 'comma is ambiguous.*--separator comma' semicolon-ends.txt
holds "$monitor" semicolon-ends.txt --separator comma
printf '1\t1,250\n2\t2,500\n3\t3,751\n' >log
tells 0 'could mark thousands.*--comma' log
printf '1400,1\n14D2,2\n1600,3\n' >log
tells 0 'could be hexadecimal; --hex' log

written '[12:00:01.000] 1 3\n[12:00:02.000] 2 5.5\n[12:00:03.000] 4 9\n'
written '[12:00:01.000] 1 3\n[12:00:02.000] 2 5.5\n[12:00:03.000] 4 9\n' --use 1 --rhs 2
written '[12:00:01.000] 1 3\n[12:00:02.000] 2 5.5\n[12:00:03.000] 4 9\n' --use 2 --rhs 3
written '[2024-05-01 12:00:01] 1,3\r\n[2024-05-01 12:00:02] 2,5.5\r\n[2024-05-01 12:00:03] 4,9\r\n'
written '12:00:01.000 > x:1\ty:3\n12:00:01.100 > x:2\ty:5.5\n12:00:01.200 > x:4\ty:9\n' --use x
written 'T: 1 C, H: 3 %%\nT: 2 C, H: 5.5 %%\nT: 4 C, H: 9 %%\n' --use t --rhs h
written 'T: 1 C H: 3 %%\nT: 2 C H: 5.5 %%\nT: 4 C H: 9 %%\n' --use T
written 'got x = 1 y = 3\ngot x = 2 y = 5.5\ngot x = 4 y = 9\n' --rhs y
written '1ms 3m/s2\n2ms 5.5m/s2\n4ms 9m/s2\n'
written '\033[1;32m1\033[0m,3\n\000\0002,5.5\000\n4,\033[K9\n'
written 'a=01 y=3\na=02 y=5.5\na=04 y=9\n' --hex a
written 'time u i\ns V V\n0 1 3\n1 2 5.5\n2 4 9\n' --use u --rhs i
written 'n,u\n-,mV\n1,3\n2,5.5\n4,9\n' --use n
written 'x,y\n1,3\nsaid "hello\n2,5.5\nand" then\n4,9\n' --skip-bad-rows
written 'x:1,y:3\nboot 2\nx:2,y:5.5\nu:7,v:7\nx:4,y:9\n' --skip-bad-rows
printf '1,3\n2,5\000\0005\n4,9\n' >log
tells 1 'line 2, column 2' log
printf '1,3V\n2,5500mV\n4,9V\n' >log
tells 1 'line 2, column 2.*another label or unit' log
tells 1 'no row of numbers after' log --after absent

# No sign and no column is dropped unsaid.
weights='10 -1.5 20 -0.5 30 0.5 40 1.5'
holds "$weights" detached-sign.log
holds "$weights" detached-sign.log --use 2 --rhs 5
holds "$weights" detached-sign.log --use raw --rhs weight
written 'x= - 0 y=  1\nx= 1 y= + 3\nx= 2 y=  5.5\nx= 4 y= 9\n' --range x=1:
printf '1,-  3kg\n2,   5.5kg\n4,+ 9kg\n' >log
holds '1 -3 2 5.5 4 9' log
printf '1 - 3\n2 - 5.5\n4 - 9\n' >log
tells 0 "a '-' that stands apart.*: 3" log --use 1 --rhs 3
expect 'an odd unit' near 1e-9 '1 2 0' "$(member x ls --intercept odd-unit.log)"
printf 'v: 1.2.3 x: 1 y: 3\nv: 1.2.3 x: 2 y: 5.5\nv: 1.2.3 x: 4 y: 9\n' >log
tells 0 'column 2 has digits.*left out' log
tells 1 'line 2, column 2 (y).*is empty' empty-tab-column.tsv
tells 0 'Warning: The row at line 5 seems to sum up' total-row.csv --use x --rhs y
printf '1,12\n2,14.1\n3,15.9\n4,18\n10,60\n' >log
tells 0 'line 5 seems to sum up' log

# One odd line at the top does not decide the layout.
holds '1 2.1 2.5 4.9 3 6.2 4.5 8.8' two-channels.lvm --use Volt --rhs Force
sed 's/^X0.*/Y_Unit_Label\tVolts\tNewtons\t/; /^Date/d; /^Time/d' two-channels.lvm >log
holds '1 2.1 2.5 4.9 3 6.2 4.5 8.8' log --use Volt --rhs Force
holds '1 2 2 4.1 3 5.9' short-header.csv --skip-bad-rows --use 2 --rhs 3
holds '1 2 2 4.1 3 5.9' cut-first-line.csv --skip-bad-rows --use 1 --rhs 3
holds '0 1 1 1.5 2 2.1' scope-header.csv --skip-bad-rows
holds '100 81.5 1800 1450.5 2700 2177.5 4000 3222.75' space-thousands.csv
tells 0 'spaces in adc were read as marking thousands' space-thousands.csv
printf 'x,y\n1,100\n2,1 200\n' >log
tells 1 'line 3.*spaces may mark thousands' log
for file in empty-tab-column.tsv total-row.csv; do
    expect "skipping cannot help $file" says 1 '^0$' sh -c "'$BUILD/orthofit' ls $file 2>&1 | grep -c skip-bad"
done

# Raw units. The RMS of the thermistor's quintic is from exact arithmetic.
for how in '' --stream; do
    holds "$(sed 1d unix-time.csv | tr ',\n' '  ')" unix-time.csv $how
    tells 0 'RMS 0.5224' thermistor.csv --poly 5 $how
    tells 0 'RMS 0.5224' thermistor.csv --poly 5 --f32 $how
    awk 'BEGIN { for (i = 0; i < 20; i++) print 1700000000 + i, i * i }' >log
    expect "a parabola in Unix time $how" near 1e-9 '2.89e18 -3.4e9 1' "$(member x ls --poly 2 $how log)"
done
tells 0 'These powers cancel' log --poly 2
tells 0 'Float cannot hold the values of t' unix-time.csv --compare
tells 0 'Subtract an offset' unix-time.csv --compare
awk 'BEGIN { for (i = 0; i < 20; i++) print 1700000000 + i, 3400000000 + 2 * i, i }' >log
tells 0 'Float is not judged' log --compare
expect 'advice suits a stream' says 1 '^0$' \
    sh -c "'$BUILD/orthofit' ls --intercept --compare --stream log | grep -c -e --scale -e --refine"

# More rows than a window or a block holds, with a status line, and with the last one cut short.
long_log() {
    awk 'BEGIN { for (i = 0; i < 200000; i++) {
        printf "12:00:01.100 -> %d,%d%s\n", i % 1000, 5 + 3 * (i % 1000) + (i % 2000 < 1000 ? 1 : -1), i == 199000 ? ",!" : "" }
        printf "999,3" }'
}
long_log | orthofit ls --poly 2 --stream --skip-bad-rows --json - >long.json 2>notes.log
expect 'a long pipe' says 0 '"skipped_lines": \[199001\]' cat long.json
expect 'its last line' says 0 'The last line, 200001' cat long.json
expect 'its fit' near 1e-9 "$(long_log | member 'x' ls --poly 2 --skip-bad-rows -)" \
    "$(sed -n 's/^  "x": //p' long.json | tr -d '[],')"

finish logs
