# Dates and clocks as inputs, and ranges of rows.
. test/scripts/lines.sh

# timed FORMAT "FIRST|SECOND|THIRD" "SECONDS OF EACH" [OPTIONS...]: the format takes a time and a value.
timed() {
    echo "$2" | awk -F '|' -v format="$1\n" '{ printf format format format, $1, 3, $2, 5.5, $3, 9 }' >log
    points=$(echo "$3" | awk '{ print $1, 3, $2, 5.5, $3, 9 }')
    shift 3
    cat log >>notes.log
    holds "$points" log "$@"
}

holds '0 4.1 60 4.08 120 4.07' clock.csv
holds '0 4.1 60 4.08 120 4.07' monitor-time.log
tells 0 '^time is in seconds from 2024-03-01 10:00:00, at line 2' clock.csv
tells 0 '"time_origins": {"time": "10:00:00.000"}' monitor-time.log --json
tells 0 'time is in seconds from 10:00:00.000' monitor-time.log --emit-c -

timed '%s,%s' '2024-02-28T23:59:59.5Z|2024-02-29T01:00:00+01:00|2024-03-01T00:00:00-0230' '0 0.5 95400.5'
timed '%s,%s' '20231231T235958|20240101T000000|20240101T000100' '0 2 62'
timed '%s,%s' '1900-02-28|1900-03-01|1901-03-01' '0 86400 31622400'
timed '%s;%s' '31.12.2023 23:00|01.01.2024 00:30|02.01.2024 00:00' '0 5400 90000'
timed '%s,%s' '23:59:59.75|00:00:00.25|0:01:00' '0 0.5 60.25'
timed '%s,%s' '23:00:00|25:00:00|100:00:00' '0 7200 277200'
timed '%s,%s' '59:59.5|00:01.0|01:00.0' '0 1.5 60.5'
timed '%s,%s' '1/31/2024 11:59:00 AM|1/31/2024 12:01:00 PM|2/1/2024 12:00:00 AM' '0 120 43260'
timed '"%s",%s' '28 Feb 2023|1-Mar-23|March 2, 2023' '0 86400 172800'
timed '%s %s' '2024-03-01 23:00:00|2024-03-02 01:00:00|2024-03-04 01:00:00' '0 7200 180000'
timed '%s %s' '11:59:59 AM|12:00:01 PM|1:00:00 PM' '0 2 3601'
timed 't=%s v=%s' '10:00:00|10:00:01|10:00:05' '0 1 5'
timed '[%s] %s' '00:00:01.000,000|00:00:01.000,500|00:00:01.002,000' '0 0.0005 0.002'
timed '[%s] boot: v=%s' '2024-05-01 23:59:59|2024-05-02 00:00:00|2024-05-02 00:00:03' '0 1 4' --after boot:
timed '%s -> 7,%s' '23:59:59.900|00:00:00.100|00:00:00.400' '0 0.2 0.5' --use time
tells 0 "the time stamps, 'time', were left out" log
tells 2 "no column '3'" log --use 1 --rhs 3

timed '%s,%s' '11/12/2024|12/12/2024|13/12/2024' '0 86400 172800'
timed '%s,%s' '01/02/2024 10:00:00|01/02/2024 10:00:01|01/02/2024 10:00:03' '0 1 3'
timed '%s,%s' '01/02/2024|02/02/2024|03/02/2024' '0 86400 172800' --dates dmy
timed '%s,%s' '01/02/2024|02/02/2024|03/02/2024' '0 2678400 5184000' --dates mdy
tells 1 'line 2.*ambiguous.*--dates dmy or --dates mdy' log
tells 1 'line 2.*ambiguous' log --skip-bad-rows
timed '%s,%s' '10:00|10:01|10:03' '0 60 180'
tells 0 'read as hours and minutes' log
timed '%s,%s' '12:59:00|12:59:30|01:00:00' '0 30 -43140'
tells 0 'goes backwards, first at line 3' log
printf '2023-02-27,1\n2023-02-28,2\n2023-02-29,4\n' >log
tells 1 'line 3.*not a date or a time' log

tells 1 'line 4.*ambiguous.*--dates ymd' year-first.csv
holds '0 4.1 1800 4.05 3600 4 5400 3.95 7200 3.9' year-first.csv --dates ymd
timed '%s,%s' '13/12/24|14/12/24|01/01/25' '0 86400 1641600'
timed '%s,%s' '99-12-30|99-12-31|00-01-02' '0 86400 259200'
timed '%s;%s' '24.03.01|24.03.02|24.03.04' '0 86400 259200' --dates ymd
tells 1 'ambiguous' log
holds '0 10 87000 9 174000 8 261000 7.1' date-after-clock.csv
holds '0 1 10 2 60 3' unpadded-clock.csv
timed '%s,%s' '9:5:7|9:5:17|9:10:0' '0 10 293'
holds '0 1 60 2 120 3.1' ctime.csv
timed '"%s",%s' 'Fri, 01 Mar 2024 10:00:00 +0100|Fri, 01 Mar 2024 10:00:00 GMT|Sat Mar 2 10:00:00 UTC 2024' '0 3600 90000'
holds '0 1 0.1 2 0.2 3' colon-millis.csv
holds '0 1 60 2 120 3' narrow-space.csv
printf '1:10:05:07,1\n1:10:05:08,2\n1:10:05:09,4\n' >log
for file in zone-name.csv joined-time.txt log; do
    tells 1 'holds a time in a form that is not read' $file
done
tells 1 "line 11.*'Total' is not a date" dated-total.csv
expect 'a row of totals' near 1e-6 '1.5 1.157407e-5' "$(member x ls --intercept --skip-bad-rows dated-total.csv)"
tells 0 'wraps at 2^32, first at line 5' millis-wrap.csv
holds '4294965000 1 4294966000 2 4294967000 3' millis-wrap.csv --range row=:2

printf 'volts\n3\novf\n5.5\n9\n' >log
holds '0 3 2 5.5 3 9' log --use row --skip-bad-rows
holds '2 5.5 3 9' log --use row --range row=2:
written 'Row,y\n1,3\n2,5.5\n4,9\n' --use row
written '1,3\n2,5.5\n4,9\n\342\210\2229,1\n' --range 1=0:
printf 'DATA,1,3\nDATA,2,5.5\nDATA,4,9\n' >log
tells 1 "; --after 'DATA,'" log
holds '1 3 2 5.5 4 9' log --after DATA,

printf 't,mode,y\n0,0,boot\n1,1,3\n2,1,5.5\n3,2,70\n4,1,9\n9,1,1\n' >log
holds '1 3 2 5.5 4 9' log --use t --range t=1:4 --range mode=:1
holds '1 3 2 5.5 4 9' log --use t --range 1=0.5: --range=y=2:10
tells 0 'Rows outside --range: 3' log --use t --range t=1:4 --range mode=:1
tells 1 'none of its 6 rows lies within --range' log --range t=10:
tells 2 'not of the form' log --range t=1
tells 2 'is empty' log --range t=2:1
tells 2 "no column 'u'" log --range u=1:2
holds '60 4.08 120 4.07' clock.csv --range time=60:
holds '60 4.08 120 4.07' monitor-time.log --range 1=:4.09
tells 2 'times count in seconds' clock.csv --range time=10:00:00:10:01:00

# The stamps keep pace with the rows beyond the first window, and over three midnights.
awk 'BEGIN { for (i = 0; i < 300000; i++) printf "%02d:%02d:%02d.000 -> reading=%d\n", i / 3600 % 24, i / 60 % 60, i % 60, 5 + 3 * i }' >log
expect 'a long log' near 1e-7 '5 3' "$(member x ls --intercept --stream log)"

finish times
