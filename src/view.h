/* Views of memory that someone else owns. */

typedef struct {
    real *at;
    size_t len, step;
} strip;

/* Column-major: a column is contiguous, and the next begins ld elements later. */
typedef struct {
    real *at;
    size_t rows, cols, ld;
} block;

/* The reflector H = I - tau [1; v] [1; v]'. */
typedef struct {
    strip v;
    real tau;
} reflector;

/* A reflector whose vector is [1; factor v], for a contiguous v. */
typedef struct {
    const real *v;
    size_t len;
    real tau, factor;
} loose_reflector;

typedef struct {
    real c, s;
} rotation;

INLINE strip contiguous(real *at, size_t len)
{
    return (strip){at, len, 1};
}

INLINE real *entry(block a, size_t i, size_t j)
{
    return a.at + i + j * a.ld;
}

/* Column j, from row `first` down. */
INLINE strip column(block a, size_t first, size_t j)
{
    return contiguous(entry(a, first, j), a.rows - first);
}

/* Row i, from column `first` to the right. */
INLINE strip row(block a, size_t i, size_t first)
{
    return (strip){entry(a, i, first), a.cols - first, a.ld};
}

/* Everything from element (i, j) down and to the right. */
INLINE block trailing(block a, size_t i, size_t j)
{
    return (block){entry(a, i, j), a.rows - i, a.cols - j, a.ld};
}

INLINE block leading(block a, size_t rows, size_t cols)
{
    return (block){a.at, rows, cols, a.ld};
}

/* One strip type serves both reading and writing. A strip made here is only ever read. */
INLINE strip read_only(const real *at, size_t len, size_t step)
{
    const union {
        const real *input;
        real *shared;
    } pointer = {at};
    return (strip){pointer.shared, len, step};
}
