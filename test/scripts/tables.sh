# Tables as people save them. Each holds the rows (1.5, 2, 8.5), (2, -1, 4) and (0.25, 4, 8.75),
# which give x = 3, 2 only if all are read rightly, or is refused at the right place.
. test/scripts/expect.sh

# reads NAME FORMAT [OPTIONS...]
reads() {
    name=$1
    printf -- "$2" >table
    shift 2
    expect "$name" near 1e-13 '3 3 2' "$(member rows ls "$@" table) $(member x ls "$@" table)"
}

# refuses NAME FORMAT PATTERN [OPTIONS...]
refuses() {
    name=$1 pattern=$3
    printf -- "$2" >table
    shift 3
    expect "$name" says 1 "table: $pattern" orthofit ls "$@" table
}

commas='1.5,2,8.5\n2,-1,4\n0.25,4,8.75\n'
spaces='1.5 2 8.5\n2 -1 4\n0.25 4 8.75\n'
rest='2,-1,4\n0.25,4,8.75\n'

reads 'commas' "$commas"
reads 'header' "a,b,y\n$commas" --use A,B --rhs Y
reads 'padding' 'a, b ,y\n 1.5 ,\t2,\t8.5\n2,\t-1,\t4\n0.25,\t4,\t8.75'
reads 'semicolons, decimal commas' 'a;b;y\n1,5;2;8,5\n2;-1;4\n0,25;4;8,75\n'
reads 'tabs, decimal commas' 'a 1\tb 2\ty\n1,5\t2\t8,5\n2\t-1\t4\n0,25\t4\t8,75\n' --use 'a 1,b 2'
reads 'spaces, decimal commas' '1,5 2,0 8,5\n2,0 -1,0 4,0\n0,25 4,0 8,75\n'
reads 'aligned' '   a    b   y\n ---- --- ---\n 1.5    2 8.5  \n   2   -1   4\n0.25 4 8.75\n'
reads 'tabs as spaces' '1.5\t\t2 8.5\n2\t\t-1\t4\n0.25 4 8.75\n' --separator space
reads 'quotes' '"a, ""1""","b\nc","y"\n"1.5"," 2 ","8.5"\n"","",""\n'"$rest" --use 'a, "1",2'
reads 'trailing separators' 'a,b,y,\n1.5,2,8.5,\n2,-1,4,\n0.25,4,8.75,\n'
reads 'titles' "Rig 7, second run\n2024-05-01 calibration\nrate,100\n# note\n\na,b,y\n$commas" --rhs y
reads 'padded titles' "Test rig,,\nGain,2,\n,,\na,b,y\n[V],[V],(N)\n$commas" --rhs y
reads 'a title and no header' "Calibration run 7\n$spaces"
reads 'a title as wide as the header' "My test data\na b y\n$spaces" --rhs y
reads 'a title with as many commas' "Rig, second run, cold\na,b,y\n$commas" --rhs y
reads 'tags as names' "T101,\316\2702,P2001\n$commas" --rhs p2001
reads 'names in a comment' "# a,b,y\n$commas" --rhs y
reads 'comments' '%% "one\n1.5,2,8.5\n// "two"\n# 9,9,9\n'"$rest"
reads 'empty rows' '\n\n1.5,2,8.5\n,,\n  \n;;\n'"$rest"'\n,,,\n'
reads 'CRLF' 'a,b,y\r\n1.5,2,8.5\r\n2,-1,4\r\n0.25,4,8.75\r\n\032'
reads 'CR' '1.5,2,8.5\r2,-1,4\r0.25,4,8.75\r'
reads 'byte-order mark' "\357\273\277$commas"
reads 'code page' "\260C,\304,y\n$commas" --use "$(printf '\302\260c,\303\244')"
reads 'number forms' '+15D-1,0x1p1,.85e+1\n2.,-1d0,4E0\n0x.4,+4,0X8.Cp0\n'
reads 'text columns' 'when,tag,a,b,y\n2024-01-01 10:00,p;q,1.5,2,8.5\n12 Jan,,2,-1,4\nx,#3,0.25,4,8.75\n' --use a,b
reads 'text columns and no header' '10:00 ok 1.5 2 8.5\n10:01 ok 2 -1 4\n10:02 low 0.25 4 8.75\n' --use 3-4
reads 'an index with no name' ',a,b,y\n0,1.5,2,8.5\n1,2,-1,4\n2,0.25,4,8.75\n' --use a,b
reads 'a last column that is mostly empty' 'a,b,y,note\n1.5,2,8.5,\n2,-1,4,hm\n0.25,4,8.75,\n' --use a,b --rhs y
reads 'numbers as names' "10,20,30\n$commas" --header
reads 'skipped lines' "3 3\n$commas" --skip 1
low_first=$(printf '%s' "a,b,y\n$commas" | sed 's/\\n/N/g; s/./&\\000/g; s/N/\\n/g')
reads 'UTF-16' "\377\376$low_first" --rhs y
reads 'UTF-16 with no mark' "$low_first" --rhs y
reads 'UTF-16, high byte first' "\376\377\000${low_first%????}" --rhs y

refuses 'a short row' "a,b,y\n${commas}1,2\n" 'line 5, column 3: the row is ragged'
refuses 'a long row' "${commas}1,2,3,4\n" 'line 4, column 4: the row is ragged'
refuses 'a short first row' "1.5,2\n$commas" 'line 1, column 3: the row is ragged'
refuses 'a short header' "a,y\n$commas" 'line 2, column 3: the row is ragged'
refuses 'an empty cell' "a,b,y\n1,,3\n$rest" 'line 2, column 2 (b): .* is empty'
refuses 'an empty last cell' "${commas}1,2,\n" 'line 4, column 3: .* is empty'
refuses 'an empty cell between tabs' '1\t2\t3\n4\t\t6\n7\t8\t9\n' 'line 2, column 2'
refuses 'text' "${commas}1,2x,3\n" "line 4, column 2: the cell '2x' is not a number"
refuses 'a footer' "${commas}END\n" 'line 4, column 2'
refuses 'a second header' "a,b,y\n${commas}a,b,y\n$commas" 'line 5, column 1'
refuses 'NaN' "${commas}1,NaN,3\n" 'line 4, column 2: .* not finite'
refuses 'beyond double' "${commas}1,1e999,3\n" 'line 4, column 2: .* range of double'
refuses 'beyond float' "${commas}1,1e39,3\n" 'line 4, column 2: .* range of float' --f32
refuses 'below float' "${commas}1,1e-50,3\n" 'line 4, column 2: .* range of float' --f32
for row in '1.5,2,8.S' 'l.5,2,8.5' 'abc,def,8.5' '1.5,,8.5' 'nan,nan,nan' 'NA,NA,NA' '#N/A,2,8.5' \
    '#N/A,#N/A,#N/A' '1.5V,2V,8.5V' '1.5;2;8.5' '1.5 2 8.5' '8.5' '"1.5,2,8.5'; do
    refuses "the damaged first row $row" "$row\n$rest$commas" 'line 1, column'
    refuses "the damaged row $row below a header" "a,b,y\n$row\n$rest$commas" 'line 2, column'
done
refuses 'a row of words below a header' "a,b,y\nfoo,bar,baz\n$commas" 'line 2, column 1'
refuses 'a damaged first row, with spaces' "1.5 oops 8.5\n$spaces" 'line 1, column 2'
refuses 'both decimal marks' '1,234;2.5;3\n4;5;6\n' 'line 1, column 2: .* ambiguous'
refuses 'a comma in a quoted number' '"1,234",2,3\n4,5,6\n' 'line 1, column 1: .* thousands'
refuses 'a NUL for a number' "${commas}1,\000,3\n" 'line 4, column 2: .* is empty'
refuses 'nothing' '' 'there is no row'
refuses 'only a header' 'a,b,y\n' 'there is no row'

awk 'BEGIN { for (i = 0; i < 10001; i++) printf "1,"; print "" }' >table
expect 'too many columns' says 1 'limit of 10000 columns' orthofit ls table
awk 'BEGIN { for (i = 0; i < 110000; i++) printf "0000000000" }' >table
expect 'too long a line' says 1 'limit of 1 MiB' orthofit ls table

finish tables
