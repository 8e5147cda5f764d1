# awk -v title=TITLE -f budgets.awk BUDGETS CELLS: fails if a count in that table is beyond its budget,
# or if a cell that has a budget is missing. Of "mean / worst", the worst counts.
BEGIN { FS = "|" }

FNR == NR { if ($1 == title) most[$2 FS $3] = $4; next }
{ sub(/^[0-9]+ \/ /, "", $3); count[$1 FS $2] = $3 + 0 }

END {
    for (cell in most) {
        if (!(cell in count) || count[cell] > most[cell] + 0) {
            printf "BUDGET BROKEN: %s is %s, of at most %s\n", cell, count[cell], most[cell]
            broken = 1
        }
    }
    exit broken
}
