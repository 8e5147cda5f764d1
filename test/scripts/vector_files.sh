# From a table to a golden vector to a self-test, and what the vector reader refuses.
. test/scripts/expect.sh

self_test() {
    (cd "$ROOT" && MAKEFLAGS='' make -s -o "$BUILD/embed" selftest BUILD="$SCRATCH" \
        EMBED="$BUILD/embed" VECTORS="$*" && $COMPILE -O0 -I"$SCRATCH/selftest" -o "$SCRATCH/run" \
        test/selftest/main.c "$SCRATCH/selftest/orthofit_selftest.c" "$BUILD/liborthofit.a" -lm) && ./run
}

awk 'BEGIN { print "\"t */ \\\",u,w,y"
    for (i = 0; i < 300; i++) print i / 10 "," sin(i) "," 1 + i % 3 "," 2 + i / 7 + sin(i) + cos(5 * i) / 9 }' >log.csv
count=0
for arguments in 'ls --intercept' 'ls --poly 3 --use 1 --scale-columns --refine' 'tls' 'ls --rhs 3,4 --pin u' \
    'tls --intercept --column-noise 1,2,3,4' 'ls --weights w --forget 0.99' 'tls --stream --rank 2' \
    'ls --poly 3 --use 1' 'ls --intercept --ridge 9 --noise 2' 'ls --lower 0 --upper 0.1,inf,inf'; do
    count=$((count + 1))
    expect "emit $arguments" orthofit $arguments --emit-vector $count.vec log.csv
done
expect 'marked as computed here' says 0 'computed by orthofit' cat 1.vec
cat [6-9].vec 10.vec >joined.vec
expect 'emitted vectors pass' says 0 ': 20 passed, 0 failed' self_test "$SCRATCH"/[1-5].vec "$SCRATCH/joined.vec"
awk 'BEGIN { for (i = 0; i < 9; i++) print 1e7 + i / 3, i }' >offset.csv
expect 'too hard for float' says 0 '^precision f64$' orthofit ls --intercept --scale-columns --emit-vector - offset.csv
orthofit ls --intercept --emit-vector double.vec offset.csv >/dev/null 2>&1
expect 'a vector for double alone' says 0 ': 1 passed, 0 failed' self_test "$SCRATCH/double.vec"

good='orthofit-vectors 1\ncase "??/"\\\nsolver ls\nsize 2 1 1\na 1 1\nb 1 3\nexpect x within 4 of 2 2\nend\n'
printf "$good" >good.vec
sed 's/of 2 2/of 2 2.000000001/' good.vec >off.vec
expect 'a wrong expectation fails, by name and line' says 1 'FAIL f64 "??/"\\ (ls), line 7' \
    self_test "$SCRATCH/good.vec" "$SCRATCH/off.vec"
expect 'format 1 still opens' says 0 ': 22 passed, 0 failed' self_test "$ROOT/test/scripts/format-1.vec"

for fault in 's/vectors 1/vectors 5/:1: .* format version' '$d:8: .* end of the file' \
    's/^a 1 1/a 1/:5: .* wrong number' '/^b/d:2: .* wrong number' 's/^a 1 1/a 1 l/:5: .* not a number' \
    's/^b 1 3/b 1 3e39/:6: .* range' 's/solver ls/solver lsq/:3: .* choices' '/^expect/d:2: .* expects nothing' \
    's/expect x/expect product/:7: .* does not go' 's/within 4/within nan/:7: .* tolerance' \
    's/^size 2/size -2/:2: .* size' 's/^a .*/&\n&/:6: .* twice'; do
    sed "${fault%%:*}" good.vec >bad.vec
    expect "refuses $fault" says 1 "bad.vec:${fault#*:}" "$BUILD/embed" cases bad.vec
done

finish 'vector files'
