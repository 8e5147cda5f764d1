/* What the native functions share: checking the arguments, slicing the workspace, and reading the
 * caller's matrices into it. */

typedef API(matrix) matrix;

/* A problem as it reaches a solver: from the caller, or condensed by a stream. */
typedef struct {
    const matrix *a, *b;
    real rows; /* how many measurements it stands for */
    int unit;  /* the caller's numbers are these times 2^unit */
} linear_system;

matrix API(row_major)(const real *data, size_t rows, size_t cols)
{
    return (matrix){data, rows, cols, cols, 1};
}

matrix API(col_major)(const real *data, size_t rows, size_t cols)
{
    return (matrix){data, rows, cols, 1, rows};
}

/* Read from the bits, so that NaN fails under any flags. Minus zero passes. */
INLINE bool is_from_zero_to(real x, real_bits most)
{
    return bits_of(x) <= most || magnitude_bits(x) == 0;
}

INLINE bool is_magnitude(real x)
{
    return is_from_zero_to(x, INFINITY_BITS - 1);
}

INLINE bool is_fraction(real x)
{
    return is_from_zero_to(x, bits_of(1));
}

INLINE bool is_readable(const matrix *a)
{
    return a->data || a->rows == 0 || a->cols == 0;
}

INLINE bool is_system(const matrix *a, const matrix *b, const real *x)
{
    return is_readable(a) && is_readable(b) && (b->rows == a->rows || b->cols == 0) &&
           (x || a->cols == 0 || b->cols == 0);
}

/* Whether the workspace macros can be trusted not to wrap. Beyond these sizes the answer is the
 * same as if they had not: no such workspace fits in memory. Columns are numbered by ints. */
INLINE bool is_countable(size_t m, size_t n, size_t nrhs)
{
    const size_t cols = n + nrhs;
    return (m | n | nrhs) <= SIZE_MAX / 16 && n <= INT_MAX &&
           max_size(m, min_size(n, nrhs)) + 32 <= SIZE_MAX / 8 / (cols + 1);
}

/* For the functions that also hold square matrices of order n + nrhs. */
static bool is_countable_square(size_t m, size_t n, size_t nrhs)
{
    return is_countable(m, n, nrhs) && is_countable(max_size(m, n + nrhs), n, nrhs);
}

static inline real *take(real **work, size_t len)
{
    real *const slice = *work;
    *work += len;
    return slice;
}

/* Takes no more than ORTHOFIT_GRID_(rows, cols). The tuned kernels work towards the end of a
 * column, so it is the ends that are aligned. */
static inline block take_block(real **work, size_t rows, size_t cols)
{
    const size_t unit = ORTHOFIT_PAD_ > 0 ? LANES : 1;
    const size_t ld = round_up(rows, unit);
    const size_t end = (size_t)((uintptr_t)*work / sizeof(real)) + rows;
    take(work, (unit - end % unit) % unit);
    return (block){take(work, ld * cols), rows, cols, ld};
}

INLINE strip input_column(const matrix *a, size_t j)
{
    return read_only(a->rows > 0 ? a->data + j * a->col_step : NULL, a->rows, a->row_step);
}

/* Column j of [A B]. */
static inline strip system_column(const linear_system *s, size_t j)
{
    return j < s->a->cols ? input_column(s->a, j) : input_column(s->b, j - s->a->cols);
}

/* Column after column, with no gaps. */
INLINE bool is_one_strip(const matrix *a)
{
    return a->row_step == 1 && a->col_step == a->rows;
}

/* As largest_bits, over a whole matrix. */
static real_bits largest_input(const matrix *a)
{
    if (SHORTCUTS && (is_one_strip(a) || (a->col_step == 1 && a->row_step == a->cols))) {
        return largest_bits(read_only(a->data, a->rows * a->cols, 1));
    }
    real_bits most = 0;
    for (size_t j = 0; j < a->cols; j++) {
        most = larger_bits(most, largest_bits(input_column(a, j)));
    }
    return most;
}

/* Fills the leading columns of `to` with a / 2^unit. */
INLINE void load_input(block to, const matrix *a, int unit)
{
    if (SHORTCUTS && is_one_strip(a) && to.ld == a->rows) {
        copy_scaled(contiguous(to.at, a->rows * a->cols), read_only(a->data, a->rows * a->cols, 1),
                    -unit);
        return;
    }
    for (size_t j = 0; j < a->cols; j++) {
        copy_scaled(column(to, 0, j), input_column(a, j), -unit);
    }
}

/* Scales one vector by itself. False if it is not finite. */
static bool load_vector(strip to, strip from, int *unit)
{
    const real_bits most = largest_bits(from);
    *unit = exponent_of(most);
    copy_scaled(to, from, -*unit);
    return most < INFINITY_BITS;
}

/* Copies a result out, column after column. */
static void deliver(real *to, block from)
{
    for (size_t j = 0; to && j < from.cols; j++) {
        copy_times(contiguous(to + j * from.rows, from.rows), column(from, 0, j), 1);
    }
}
