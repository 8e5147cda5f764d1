/* The steps of a Householder QR factorization, pivoted or not.
 *
 * A reflection reads the trailing columns twice: for their products with v, and to subtract a
 * multiple of v. In a build for speed the subtraction is left owing below the row that it
 * finishes, and paid during the products of the next step, so each step is one pass. */

typedef struct {
    block a;
    real *tau;     /* [a.cols]: tau for a finished column, and for the others the multiple owed */
    const real *v; /* what is owed a multiple of, indexed by row; or null */
    bool keeps_q;  /* otherwise what is left below the diagonal means nothing */
} elimination;

INLINE bool is_owing(const elimination *e)
{
    return SHORTCUTS && e->v;
}

/* Brings column j up to date from row k down. */
INLINE void settle_column(const elimination *e, size_t k, size_t j)
{
    if (is_owing(e)) {
        const strip rest = column(e->a, k, j);
        subtract_multiple(rest, read_only(e->v + k, rest.len, 1), e->tau[j]);
        e->tau[j] = 0;
    }
}

INLINE void settle_columns(const elimination *e, size_t k)
{
    for (size_t j = k; is_owing(e) && j < e->a.cols; j++) {
        settle_column(e, k, j);
    }
}

/* Swaps column j into place k and settles it. Returns what its reflector will leave on the
 * diagonal. */
INLINE real bring_to_front(const elimination *e, size_t k, size_t j)
{
    real *const front = entry(e->a, 0, k);
    real *const chosen = entry(e->a, 0, j);
    const strip tail = column(e->a, k + 1, k);
    if (j != k) {
        swap(front, chosen, is_owing(e) ? k + 1 : e->a.rows);
    }
    if (!is_owing(e)) {
        return reflected_head(front[k], &tail, dot(tail, tail));
    }
    const real w = e->tau[j];
    e->tau[j] = e->tau[k];
    e->tau[k] = 0;
    front[k] -= w * e->v[k];
    return reflected_head(front[k], &tail, exchange(tail, chosen + k + 1, e->v + k + 1, w));
}

/* Finishes row k. Where Q is not kept, v is left as the column stands, and the factor that would
 * scale it goes into the sums instead, unless that would bring them near underflow. */
INLINE void eliminate_front(elimination *e, size_t k, real beta)
{
    real *const head = entry(e->a, k, k);
    reflector h = {column(e->a, k + 1, k), 0};
    if (!SHORTCUTS || h.v.len > LONGEST_RUN) {
        reflect_onto(&h, head, beta);
        reflect_columns(&h, trailing(e->a, k, k + 1));
        e->tau[k] = h.tau;
        return;
    }
    real factor = 1;
    if (!e->keeps_q && beta != *head && REAL_ABS(beta) > power_of_two(-10)) {
        factor = 1 / (*head - beta);
        h.tau = (beta - *head) / beta;
        *head = beta;
    } else {
        reflect_onto(&h, head, beta);
    }
    reflect_owing(&(loose_reflector){h.v.at, h.v.len, h.tau, factor}, trailing(e->a, k, k + 1),
                  e->v ? e->v + k : NULL, e->tau + k + 1);
    e->tau[k] = h.tau;
    e->v = entry(e->a, 0, k);
}
