/* What the two classic routines share. Lengths are worked out in a type that cannot wrap, even
 * where int and size_t have 16 bits. */

typedef unsigned long long length;

static inline length max_length(length a, length b)
{
    return a > b ? a : b;
}

static inline bool is_at_least(int given, length needed)
{
    return given >= 1 && (length)given >= needed;
}

/* Element i says whether argument i is wrong. Returns INFO: minus the first that is, or 0. */
static int first_wrong(const bool *wrong, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        if (wrong[i]) {
            return -(int)i;
        }
    }
    return 0;
}

/* Fortran's options come in either case. */
static inline bool is_letter(char given, char capital)
{
    return given == capital || given == capital - 'A' + 'a';
}

/* An array with no elements may be null; any valid address will do in its place. */
static inline block classic_block(real *at, int rows, int cols, int ld, real *anywhere)
{
    return (block){at ? at : anywhere, (size_t)rows, (size_t)cols, at ? (size_t)ld : 0};
}

static inline matrix as_input(block a)
{
    return (matrix){a.at, a.rows, a.cols, 1, a.ld};
}

/* A length returned in a float must not round down. */
static real length_as_real(length len)
{
    const real rounded = (real)(size_t)len;
    return len >> FRACTION_BITS > 1 ? rounded * (1 + EPSILON) : rounded;
}
