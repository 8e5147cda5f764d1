/* Householder QR with column pivoting, A P = Q R, which finds the rank as it goes. */

typedef struct {
    elimination e; /* of A, then of any columns that are only carried along */
    size_t n;      /* the columns of A */
    void *order;   /* [n] ints; on entry, nonzero pins a column; on exit, P, counted from 0 */
    real *squares; /* [n] scratch: what is left of each column's squared norm */
    real *exact;   /* [n] scratch: that value when it was last computed in full */
    real relative; /* the two rank thresholds */
    real absolute;
    bool complete;  /* go on to the end, instead of stopping at the rank */
    bool rank_only; /* the estimates are not wanted for themselves */
    bool top_only;  /* nothing below row `rank` is wanted */

    size_t rank;
    real largest, smallest, next; /* as in the report */
    real boost;                   /* `squares` holds those of boost times the columns */
    real sure;                    /* a diagonal element above this is surely kept */
} pivoted_qr;

/* The order may live in a workspace of reals, so it is moved as bytes. */
static inline size_t pivot_at(const void *order, size_t j)
{
    unsigned index;
    memcpy(&index, (const char *)order + j * sizeof index, sizeof index);
    return index;
}

static inline void set_pivot(void *order, size_t j, size_t from)
{
    const unsigned index = (unsigned)from;
    memcpy((char *)order + j * sizeof index, &index, sizeof index);
}

static void swap_pivots(void *order, size_t k, size_t j)
{
    const size_t kept = pivot_at(order, k);
    set_pivot(order, k, pivot_at(order, j));
    set_pivot(order, j, kept);
}

/* Returns how many there are. */
static size_t bring_pinned_forward(pivoted_qr *f)
{
    size_t count = 0;
    for (size_t j = 0; j < f->n; j++) {
        const bool pinned = pivot_at(f->order, j) != 0;
        set_pivot(f->order, j, j);
        if (pinned) {
            swap_pivots(f->order, count, j);
            swap(entry(f->e.a, 0, count++), entry(f->e.a, 0, j), f->e.a.rows);
        }
    }
    return count;
}

static void measure_column(pivoted_qr *f, size_t k, size_t j)
{
    const strip rest = column(f->e.a, k, j);
    settle_column(&f->e, k, j);
    f->squares[j] = f->exact[j] = f->boost > 1 ? boosted_squares(rest, f->boost) : dot(rest, rest);
}

static void measure_columns(pivoted_qr *f, size_t k)
{
    for (size_t j = k; j < f->n; j++) {
        measure_column(f, k, j);
    }
}

/* The same, before there is any boost or debt to look for. */
static inline void measure_whole_columns(pivoted_qr *f)
{
    for (size_t j = 0; j < f->n; j++) {
        f->squares[j] = f->exact[j] = dot(column(f->e.a, 0, j), column(f->e.a, 0, j));
    }
}

/* The first of equals. */
static size_t longest_column(const pivoted_qr *f, size_t k)
{
    size_t best = k;
    real most = f->squares[k];
    for (size_t j = k + 1; j < f->n; j++) {
        if (f->squares[j] > most) {
            most = f->squares[j];
            best = j;
        }
    }
    return best;
}

static size_t choose_pivot(pivoted_qr *f, size_t k)
{
    size_t j = longest_column(f, k);
    if (f->squares[j] < TINY_SQUARE && f->boost == 1) {
        f->boost = BOOST;
        measure_columns(f, k);
        j = longest_column(f, k);
    }
    swap_pivots(f->order, k, j);
    f->squares[j] = f->squares[k];
    f->exact[j] = f->exact[k];
    return j;
}

/* Takes row k out of the norms. Each subtraction errs by eps times the last exact value, so at
 * sqrt(eps) of that value half the digits are gone and the wrong pivot could win. */
static void downdate_norms(pivoted_qr *f, size_t k)
{
    const real boost = f->boost;
    for (size_t j = k + 1; j < f->n; j++) {
        f->squares[j] -= square(boost * *entry(f->e.a, k, j));
        if (f->squares[j] < SQRT_EPSILON * f->exact[j]) {
            measure_column(f, k + 1, j);
        }
    }
}

/* Extends the estimates over column k, with gamma on its diagonal, if they allow it in R11.
 * The estimators keep their vectors in the slots of the norms that pivoting has finished with. */
static bool estimate_with_column(pivoted_qr *f, size_t k, real gamma)
{
    const strip x_large = contiguous(f->squares, k);
    const strip x_small = contiguous(f->exact, k);
    estimate large = {REAL_ABS(gamma), {0, 1}};
    estimate small = large;
    if (k > 0) {
        const strip w = contiguous(entry(f->e.a, 0, k), k);
        large = extend_largest(f->largest, x_large, w, gamma);
        small = extend_smallest(f->smallest, x_small, w, gamma);
    } else {
        f->largest = large.sigma;
    }
    f->next = small.sigma;
    if (small.sigma < larger(f->absolute, SMALLEST_NORMAL) ||
        (k > 0 && small.sigma <= f->relative * large.sigma)) {
        return false;
    }
    extend_vector(x_large, large.mix);
    extend_vector(x_small, small.mix);
    f->largest = large.sigma;
    f->smallest = small.sigma;
    return true;
}

/* Pivoting keeps the singular values of a triangle of order k + 1 between |gamma| / 2^k (Faddeev,
 * Kublanovskaya and Faddeeva, 1968) and n |r11|, and the estimates lie between them too. */
static inline bool is_surely_kept(pivoted_qr *f, size_t k, real gamma)
{
    if (k == 0) {
        f->sure = larger(larger(f->relative, EPSILON) * (real)f->n * REAL_ABS(gamma), f->absolute);
    }
    f->sure *= 2;
    return REAL_ABS(gamma) > f->sure;
}

/* The estimates can wait, and mostly for ever, while a bound gives the same verdict. */
static inline bool is_kept(pivoted_qr *f, size_t k, real gamma)
{
    if (SHORTCUTS && f->rank_only) {
        if (is_surely_kept(f, k, gamma)) {
            return true;
        }
        f->rank_only = false;
        for (size_t j = 0; j < k; j++) {
            estimate_with_column(f, j, *entry(f->e.a, j, j));
        }
    }
    return estimate_with_column(f, k, gamma);
}

/* When it stops at the rank, R22 is left full, and only `rank` of tau are set. */
static void factor_with_pivoting(pivoted_qr *f)
{
    const size_t pinned = bring_pinned_forward(f);
    const size_t steps = min_size(f->e.a.rows, f->n);
    f->rank_only = SHORTCUTS && f->rank_only && pinned == 0;
    f->rank = 0;
    f->largest = f->smallest = f->next = 0;
    f->e.v = NULL;
    f->boost = 1;
    measure_whole_columns(f);
    size_t k = 0;
    for (; k < steps; k++) {
        const real beta = bring_to_front(
            &f->e, k, k < pinned || (SHORTCUTS && k + 1 == f->n) ? k : choose_pivot(f, k));
        if (f->rank == k && is_kept(f, k, beta)) {
            f->rank++;
        } else if (!f->complete) {
            break;
        }
        eliminate_front(&f->e, k, beta);
        downdate_norms(f, k);
    }
    if (!f->top_only) {
        settle_columns(&f->e, k);
    }
}
