# The deepest stack below the functions in `roots`, from GCC's -fcallgraph-info=su. It fails on
# recursion, on a frame of varying size, and on a call to a function whose frame it does not know,
# unless `outside` allows those. The file `spills` lists bytes to add to a function's frame.
BEGIN {
    while (spills && (getline <spills) > 0) spilled[$1] = $2
    FS = "\""
}

/^node:/ && match($4, /[0-9]+ bytes \([a-z,]+\)/) {
    bare = $2
    sub(/.*:/, "", bare)
    frame[$2] = substr($4, RSTART) + spilled[bare]
    varies[$2] = $4 !~ /\(static\)|bounded/
}

/^edge:/ { callees[$2] = callees[$2] " " $4 }

function depth(name,    list, count, i, below, most) {
    if (name in open || varies[name] || (!(name in frame) && !outside)) {
        print "no bound for the stack of " name >"/dev/stderr"
        exit 1
    }
    if (!(name in known)) {
        open[name] = 1
        count = split(callees[name], list, " ")
        for (i = 1; i <= count; i++) {
            below = depth(list[i])
            most = below > most ? below : most
        }
        delete open[name]
        known[name] = frame[name] + most
    }
    return known[name]
}

END {
    count = split(roots, names, " ")
    for (i = 1; i <= count; i++) {
        if (!(names[i] in frame)) exit 1
        deepest = depth(names[i]) > deepest ? depth(names[i]) : deepest
    }
    print deepest
}
