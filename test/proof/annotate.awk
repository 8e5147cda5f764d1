# awk -f annotate.awk HINTS SOURCE: copies SOURCE with the hints as comments, on the same lines.
BEGIN { FS = " *[|] *" }
FNR == NR { if (!/^#/ && NF == 3) { file[++count] = $1; anchor[count] = $2; hint[count] = $3 } next }
{
    for (k = 1; k <= count; k++) {
        if (FILENAME ~ "/" file[k] "$" && (at = index($0, anchor[k]))) {
            $0 = substr($0, 1, at - 1) "/*@ " hint[k] (hint[k] ~ /^loop/ ? " */ " : " */ ; ") substr($0, at)
            used[k] = 1
        }
    }
    print
}
END {
    for (k = 1; k <= count; k++) {
        if (FILENAME ~ "/" file[k] "$" && !used[k]) { print "no place for the hint at: " anchor[k] >"/dev/stderr"; exit 1 }
    }
}
