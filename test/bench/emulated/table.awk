# Turns lines of "row|column|value" into a Markdown table, with `title` in its corner.
BEGIN { FS = "|" }

NF != 3 { print >"/dev/stderr"; exit 1 }
!($1 in has_row) { has_row[$1]; rows[++row_count] = $1 }
!($2 in has_column) { has_column[$2]; columns[++column_count] = $2 }
{ cell[$1, $2] = $3 }

END {
    printf "\n| %s |", title
    for (j = 1; j <= column_count; j++) printf " %s |", columns[j]
    printf "\n|---|"
    for (j = 1; j <= column_count; j++) printf "---|"
    for (i = 1; i <= row_count; i++) {
        printf "\n| %s |", rows[i]
        for (j = 1; j <= column_count; j++) printf " %s |", cell[rows[i], columns[j]]
    }
    print ""
}
