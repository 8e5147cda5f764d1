/* Householder QR with column pivoting, A P = Q R, which finds the rank as it goes. */

typedef struct {
    block a;       /* A, then any columns that are only carried along */
    size_t n;      /* the columns of A */
    void *order;   /* [n] ints; on entry, nonzero pins a column; on exit, P, counted from 0 */
    real *tau;     /* [min(m, n)] */
    real *squares; /* [n] scratch: what is left of each column's squared norm */
    real *exact;   /* [n] scratch: that value when it was last computed in full */
    real relative; /* the two rank thresholds */
    real absolute;
    bool complete; /* go on to the end, instead of stopping at the rank */

    size_t rank;
    real largest, smallest, next; /* as in the report */
    real boost;                   /* `squares` holds those of boost times the columns */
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

static void swap_columns(pivoted_qr *f, size_t k, size_t j)
{
    if (j != k) {
        const size_t kept = pivot_at(f->order, k);
        set_pivot(f->order, k, pivot_at(f->order, j));
        set_pivot(f->order, j, kept);
        swap(entry(f->a, 0, k), entry(f->a, 0, j), f->a.rows);
    }
}

/* Returns how many there are. */
static size_t bring_pinned_forward(pivoted_qr *f)
{
    size_t count = 0;
    for (size_t j = 0; j < f->n; j++) {
        const bool pinned = pivot_at(f->order, j) != 0;
        set_pivot(f->order, j, j);
        if (pinned) {
            swap_columns(f, count++, j);
        }
    }
    return count;
}

static void measure_column(pivoted_qr *f, size_t k, size_t j)
{
    const strip rest = column(f->a, k, j);
    f->exact[j] = f->boost > 1 ? boosted_squares(rest, f->boost) : dot(rest, rest);
    f->squares[j] = f->exact[j];
}

static void measure_columns(pivoted_qr *f, size_t k)
{
    for (size_t j = k; j < f->n; j++) {
        measure_column(f, k, j);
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

static void take_longest_column(pivoted_qr *f, size_t k)
{
    size_t j = longest_column(f, k);
    if (f->squares[j] < TINY_SQUARE && f->boost == 1) {
        f->boost = BOOST;
        measure_columns(f, k);
        j = longest_column(f, k);
    }
    swap_columns(f, k, j);
    f->squares[j] = f->squares[k];
    f->exact[j] = f->exact[k];
}

/* Takes row k out of the norms. Each subtraction errs by eps times the last exact value, so at
 * sqrt(eps) of that value half the digits are gone and the wrong pivot could win. */
static void downdate_norms(pivoted_qr *f, size_t k)
{
    for (size_t j = k + 1; j < f->n; j++) {
        f->squares[j] -= square(f->boost * *entry(f->a, k, j));
        if (f->squares[j] < SQRT_EPSILON * f->exact[j]) {
            measure_column(f, k + 1, j);
        }
    }
}

/* Adds the next column, with gamma on its diagonal, to R11 if the estimates allow. The two
 * estimators keep their vectors in the slots of the norms that pivoting has finished with. */
static void judge_column(pivoted_qr *f, real gamma)
{
    const size_t k = f->rank;
    const strip x_large = contiguous(f->squares, k);
    const strip x_small = contiguous(f->exact, k);
    estimate large = {REAL_ABS(gamma), {0, 1}};
    estimate small = large;
    if (k > 0) {
        const strip w = contiguous(entry(f->a, 0, k), k);
        large = extend_largest(f->largest, x_large, w, gamma);
        small = extend_smallest(f->smallest, x_small, w, gamma);
    } else {
        f->largest = large.sigma;
    }
    f->next = small.sigma;
    if (small.sigma < larger(f->absolute, SMALLEST_NORMAL) ||
        (k > 0 && small.sigma <= f->relative * large.sigma)) {
        return;
    }
    extend_vector(x_large, large.mix);
    extend_vector(x_small, small.mix);
    f->largest = large.sigma;
    f->smallest = small.sigma;
    f->rank++;
}

/* When it stops at the rank, R22 is left full, and only `rank` of tau are set. */
static void factor_with_pivoting(pivoted_qr *f)
{
    const size_t pinned = bring_pinned_forward(f);
    f->rank = 0;
    f->largest = f->smallest = f->next = 0;
    f->boost = 1;
    measure_columns(f, 0);
    for (size_t k = 0; k < min_size(f->a.rows, f->n); k++) {
        if (k >= pinned) {
            take_longest_column(f, k);
        }
        real *const head = entry(f->a, k, k);
        const strip tail = column(f->a, k + 1, k);
        const real beta = reflected_head(*head, tail);
        if (f->rank == k) {
            judge_column(f, beta);
        }
        if (f->rank == k && !f->complete) {
            return;
        }
        const reflector h = reflect_onto(beta, head, tail);
        f->tau[k] = h.tau;
        reflect_columns(&h, trailing(f->a, k, k + 1));
        downdate_norms(f, k);
    }
}
