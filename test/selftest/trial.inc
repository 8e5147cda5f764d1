/* One run of one case: reading its fields, and judging results against them. */

typedef struct {
    const real *fields;
    size_t m, n, l; /* A is m x n and B is m x l */
    API(matrix) a, b;
    real *work; /* what is left of the workspace */
    size_t work_len;
    bool failed;
    uint32_t line, hash;
} trial;

/* Null if the case has no such field. Element -1 is its length. */
static const real *field(const trial *t, field_key key)
{
    for (const real *at = t->fields; (int)at[0] != KEY_END; at += 2 + (size_t)at[1]) {
        if ((int)at[0] == (int)key) {
            return at + 2;
        }
    }
    return NULL;
}

static real number(const trial *t, field_key key, real otherwise)
{
    const real *const given = field(t, key);
    return given ? *given : otherwise;
}

static size_t count_in(const trial *t, field_key key, size_t otherwise)
{
    const real *const given = field(t, key);
    return given ? (size_t)*given : otherwise;
}

static real *reserve(trial *t, size_t len)
{
    t->work += len;
    t->work_len -= len;
    return t->work - len;
}

static void fail(trial *t, real line)
{
    if (!t->failed) {
        t->failed = true;
        t->line = (uint32_t)line;
    }
}

/* FNV-1a, on 8 bits at a time from the lowest, whatever the size of a char. */
static void hash_in(trial *t, real value)
{
    for (unsigned shift = 0; shift < CHAR_BIT * sizeof value; shift += 8) {
        t->hash = (t->hash ^ (uint32_t)(bits_of(value) >> shift & 0xff)) * 16777619U;
    }
}

static void judge(trial *t, field_key key, const real *values, size_t count)
{
    const real *const expected = field(t, key);
    if (expected && (size_t)expected[-1] != count + 2) {
        fail(t, expected[1]);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        hash_in(t, values[i]);
        if (expected && magnitude_bits(values[i] - expected[2 + i]) > magnitude_bits(expected[0])) {
            fail(t, expected[1]);
        }
    }
}

static void judge_count(trial *t, field_key key, size_t count)
{
    const real value = (real)count;
    judge(t, key, &value, 1);
}

/* A status that the case does not state is expected to be OK. True if there are results. */
static bool judge_status(trial *t, field_key key, orthofit_status status)
{
    judge_count(t, key, (size_t)status);
    if (status != ORTHOFIT_OK && !field(t, key)) {
        fail(t, 0);
    }
    return status == ORTHOFIT_OK;
}

/* The norm of each of `cols` columns, `step` apart, with no square out of range. */
static void judge_norms(trial *t, field_key key, const real *x, size_t len, size_t cols,
                        size_t step)
{
    real *const norms = t->work;
    if (!field(t, key)) {
        return;
    }
    for (size_t j = 0; j < cols; j++, x += step) {
        real most = SMALLEST_NORMAL;
        real squares = 0;
        for (size_t i = 0; i < len; i++) {
            most = larger(most, REAL_ABS(x[i]));
        }
        for (size_t i = 0; i < len; i++) {
            squares += squared(x[i] / most);
        }
        norms[j] = most * REAL_SQRT(squares);
    }
    judge(t, key, norms, cols);
}

/* x y', row after row, for x and y stored column after column. */
static void judge_product(trial *t, field_key key, const real *x, size_t rows, const real *y,
                          size_t cols, size_t inner)
{
    for (size_t at = 0; at < rows * cols; at++) {
        t->work[at] = 0;
        for (size_t k = 0; k < inner; k++) {
            t->work[at] += x[at / cols + k * rows] * y[at % cols + k * cols];
        }
    }
    judge(t, key, t->work, rows * cols);
}
