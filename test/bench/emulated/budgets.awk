# awk -v title=TITLE -f budgets.awk BUDGETS CELLS: fails if a count in that table is beyond its budget,
# or if a cell that has a budget is missing. Of "mean / worst", a budget may hold the mean, or both.
BEGIN { FS = "|" }

FNR == NR { if ($1 == title) most[$2 FS $3] = $4; next }
{ count[$1 FS $2] = $3 }

function is_beyond(cell,    counts, limits) {
    split(count[cell], counts, " / ")
    return split(most[cell], limits, " / ") > 1 && counts[2] > limits[2] + 0 || counts[1] + 0 > limits[1] + 0
}

END {
    for (cell in most) {
        if (!(cell in count) || is_beyond(cell)) {
            printf "BUDGET BROKEN: %s is %s, of at most %s\n", cell, count[cell], most[cell]
            broken = 1
        }
    }
    exit broken
}
