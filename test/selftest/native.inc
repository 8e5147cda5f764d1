/* Running a case through the native interface. */

typedef struct {
    API(ls_options) options;
    API(ls_report) report;
    real *x;
    size_t pivots[ORTHOFIT_MOST_COLUMNS_];
    bool pinned[ORTHOFIT_MOST_COLUMNS_];
} ls_call;

typedef struct {
    API(tls_options) options;
    API(tls_report) report;
    real *x;
} tls_call;

static void prepare_ls(trial *t, ls_call *c)
{
    const real *const pinned = field(t, KEY_PINNED);
    for (size_t j = 0; j < t->n; j++) {
        c->pinned[j] = pinned && pinned[j] != 0;
    }
    c->options.relative_threshold = number(t, KEY_RELATIVE_THRESHOLD, 0);
    c->options.absolute_threshold = number(t, KEY_ABSOLUTE_THRESHOLD, 0);
    c->options.pinned = c->pinned;
    c->options.free_elements = field(t, KEY_FREE_ELEMENTS);
    c->options.pivots = c->pivots;
    c->options.residual_norms = reserve(t, t->l);
    c->x = reserve(t, t->n * t->l);
}

/* The order of the columns beyond the rank is not defined. */
static void judge_rank(trial *t, const ls_call *c)
{
    const real estimates[] = {c->report.largest, c->report.smallest, c->report.next};
    judge_count(t, KEY_RANK, c->report.rank);
    judge(t, KEY_ESTIMATES, estimates, 3);
    for (size_t j = 0; j < c->report.rank; j++) {
        t->work[j] = (real)c->pivots[j];
    }
    judge(t, KEY_PIVOTS, t->work, c->report.rank);
}

static void judge_x(trial *t, const real *x)
{
    judge(t, KEY_X, x, t->n * t->l);
    judge_norms(t, KEY_X_NORMS, x, t->n, t->l, t->n);
}

static bool judge_ls(trial *t, const ls_call *c, orthofit_status status)
{
    if (judge_status(t, KEY_STATUS, status)) {
        judge_rank(t, c);
        judge_x(t, c->x);
        judge(t, KEY_RESIDUAL_NORMS, c->options.residual_norms, t->l);
    }
    return status == ORTHOFIT_OK;
}

/* Each solver runs twice, because a call that asks for X alone may take a shorter way to it. */
static void run_ls(trial *t)
{
    ls_call c;
    prepare_ls(t, &c);
    judge_ls(t, &c, API(ls)(t->a, t->b, c.x, &c.options, &c.report, t->work, t->work_len));
    c.options.residual_norms = NULL;
    memset(c.x, 0, t->n * t->l * sizeof *c.x);
    if (judge_status(t, KEY_STATUS,
                     API(ls)(t->a, t->b, c.x, &c.options, NULL, t->work, t->work_len))) {
        judge_x(t, c.x);
    }
}

static void prepare_tls(trial *t, tls_call *c)
{
    c->options.rank_given = field(t, KEY_GIVEN_RANK) != NULL;
    c->options.rank = count_in(t, KEY_GIVEN_RANK, 0);
    c->options.tolerance = number(t, KEY_TOLERANCE, 0);
    c->options.noise_level = number(t, KEY_NOISE_LEVEL, 0);
    c->options.singular_values = reserve(t, t->n + t->l);
    c->x = reserve(t, t->n * t->l);
}

static void judge_tls_solution(trial *t, const tls_call *c)
{
    judge_count(t, KEY_RANK, c->report.rank);
    judge_count(t, KEY_WARNINGS, c->report.warnings);
    judge_x(t, c->x);
    judge(t, KEY_SINGULAR_VALUES, c->options.singular_values, min_size(t->m, t->n + t->l));
    judge(t, KEY_F_RCOND, &c->report.f_rcond, 1);
}

static void judge_tls(trial *t, const tls_call *c, orthofit_status status)
{
    if (judge_status(t, KEY_STATUS, status)) {
        judge_tls_solution(t, c);
        judge(t, KEY_CORRECTION_NORM, &c->report.correction_norm, 1);
    }
}

static void run_tls(trial *t)
{
    tls_call c;
    prepare_tls(t, &c);
    judge_tls(t, &c, API(tls)(t->a, t->b, c.x, &c.options, &c.report, t->work, t->work_len));
    c.options.singular_values = NULL;
    memset(c.x, 0, t->n * t->l * sizeof *c.x);
    if (judge_status(t, KEY_STATUS,
                     API(tls)(t->a, t->b, c.x, &c.options, NULL, t->work, t->work_len))) {
        judge_x(t, c.x);
    }
}

static void run_mixed_tls(trial *t)
{
    tls_call c;
    prepare_tls(t, &c);
    judge_tls(t, &c,
              API(mixed_tls)(t->a, t->b, field(t, KEY_COLUMN_NOISE), c.x, &c.options, &c.report,
                             t->work, t->work_len));
}

static void run_qr(trial *t)
{
    const size_t p = min_size(t->m, t->n);
    ls_call c;
    prepare_ls(t, &c);
    real *const q = reserve(t, t->m * p);
    real *const r = reserve(t, p * t->n);
    if (!judge_status(t, KEY_STATUS,
                      API(qr)(t->a, q, r, &c.options, &c.report, t->work, t->work_len))) {
        return;
    }
    judge_rank(t, &c);
    judge_norms(t, KEY_DIAGONAL, r, 1, p, p + 1);
    real *const unpivoted = reserve(t, t->n * p); /* P R' */
    for (size_t at = 0; at < p * t->n; at++) {
        unpivoted[c.pivots[at / p] + at % p * t->n] = r[at];
    }
    judge_product(t, KEY_PRODUCT, q, t->m, unpivoted, t->n, p);
}

static void run_svd(trial *t)
{
    const size_t p = min_size(t->m, t->n);
    real *const s = reserve(t, p);
    real *const u = reserve(t, t->m * p);
    real *const v = reserve(t, t->n * t->n);
    if (judge_status(t, KEY_STATUS, API(svd)(t->a, s, NULL, NULL, t->work, t->work_len))) {
        judge(t, KEY_SINGULAR_VALUES, s, p);
    }
    if (judge_status(t, KEY_STATUS, API(svd)(t->a, s, u, v, t->work, t->work_len))) {
        judge(t, KEY_SINGULAR_VALUES, s, p);
        for (size_t at = 0; at < t->m * p; at++) {
            u[at] *= s[at / t->m];
        }
        judge_product(t, KEY_PRODUCT, u, t->m, v, t->n, p);
    }
}

/* The case names its own calls, and a library that lacks one of them has not got the case. It may
 * lack a call that only gives more results. */
static orthofit_status factor_case(trial *t, ls_call *c, API(factors) * f)
{
    const size_t len = ORTHOFIT_FACTORS_MEMORY(t->m, t->n);
    prepare_ls(t, c);
#if HAS_CALL(factor_scaled)
    if (number(t, KEY_SCALE_COLUMNS, 0) != 0) {
        return API(factor_scaled)(f, t->a, &c->options, &c->report, reserve(t, len), len);
    }
#endif
#if HAS_CALL(factor)
    return API(factor)(f, t->a, &c->options, &c->report, reserve(t, len), len);
#else
    return ORTHOFIT_BAD_ARGUMENT;
#endif
}

static orthofit_status covariance_of_factors(trial *t, const ls_call *c, const void *f, size_t side,
                                             real *covariance, real *errors)
{
    return API(covariance)(f, c->options.residual_norms[side], covariance, errors, t->work,
                           t->work_len);
}

static orthofit_status covariance_of_stream(trial *t, const ls_call *c, const void *s, size_t side,
                                            real *covariance, real *errors)
{
    return API(stream_covariance)(s, side, covariance, errors, &c->options, t->work, t->work_len);
}

/* The call is one of those two, for one side. `solver` is the factors, or the stream. */
static void judge_uncertainty(trial *t, const ls_call *c,
                              orthofit_status (*call)(trial *, const ls_call *, const void *,
                                                      size_t, real *, real *),
                              const void *solver)
{
    if (!field(t, KEY_COVARIANCE_STATUS) && !field(t, KEY_COVARIANCE) &&
        !field(t, KEY_STANDARD_ERRORS)) {
        return;
    }
    real *const errors = reserve(t, t->n * t->l);
    real *const first = field(t, KEY_COVARIANCE) ? reserve(t, t->n * t->n) : NULL;
    for (size_t j = 0; j < t->l; j++) {
        if (!judge_status(t, KEY_COVARIANCE_STATUS,
                          call(t, c, solver, j, j == 0 ? first : NULL, errors + j * t->n))) {
            return;
        }
    }
    judge(t, KEY_COVARIANCE, first, first && t->l > 0 ? t->n * t->n : 0);
    judge(t, KEY_STANDARD_ERRORS, errors, t->n * t->l);
}

static orthofit_status solve_case(trial *t, ls_call *c, const API(factors) * f)
{
#if HAS_CALL(solve_refined)
    if (number(t, KEY_REFINE, 0) != 0) {
        return API(solve_refined)(f, t->a, t->b, c->x, &c->options, NULL, t->work, t->work_len);
    }
#endif
#if HAS_CALL(solve)
    return API(solve)(f, t->b, c->x, &c->options, t->work, t->work_len);
#else
    return ORTHOFIT_BAD_ARGUMENT;
#endif
}

static void run_factors(trial *t)
{
    ls_call c;
    API(factors) f;
    const orthofit_status status = factor_case(t, &c, &f);
    if (judge_ls(t, &c, status != ORTHOFIT_OK ? status : solve_case(t, &c, &f))) {
#if HAS_CALL(covariance)
        judge_uncertainty(t, &c, &covariance_of_factors, &f);
#endif
    }
}

static void run_inverse(trial *t)
{
    ls_call c;
    API(factors) f;
    orthofit_status status = factor_case(t, &c, &f);
#if HAS_CALL(pseudo_inverse)
    real *const inverse = reserve(t, t->m * t->n);
    status =
        status != ORTHOFIT_OK ? status : API(pseudo_inverse)(&f, inverse, t->work, t->work_len);
#endif
#if HAS_CALL(null_space)
    real *const basis = reserve(t, t->n * t->n);
    status = status != ORTHOFIT_OK ? status : API(null_space)(&f, basis, t->work, t->work_len);
#endif
    if (judge_status(t, KEY_STATUS, status)) {
        judge_rank(t, &c);
#if HAS_CALL(pseudo_inverse)
        judge(t, KEY_PSEUDO_INVERSE, inverse, t->m * t->n);
#endif
#if HAS_CALL(null_space)
        judge_product(t, KEY_NULL_PROJECTOR, basis, t->n, basis, t->n, t->n - f.rank);
#endif
    }
}

static orthofit_status start_stream(trial *t, API(stream) * s)
{
    const size_t len = ORTHOFIT_STREAM_MEMORY(t->n, t->l);
    return API(stream_init)(s, t->n, t->l, reserve(t, len), len);
}

static orthofit_status merge_rest(trial *t, API(stream) * s, size_t first)
{
    const real *const weights = field(t, KEY_WEIGHTS);
    const API(matrix) a = API(row_major)(t->a.data + first * t->n, t->m - first, t->n);
    const API(matrix) b = API(row_major)(t->b.data + first * t->l, t->m - first, t->l);
    API(stream) rest;
    orthofit_status status = start_stream(t, &rest);
    status = status != ORTHOFIT_OK
                 ? status
                 : API(stream_add_rows)(&rest, a, b, weights ? weights + first : NULL);
    return status != ORTHOFIT_OK ? status : API(stream_merge)(s, &rest);
}

static orthofit_status stream_case(trial *t, API(stream) * s)
{
    const real *const weights = field(t, KEY_WEIGHTS);
    const size_t single = count_in(t, KEY_MERGE_FROM, t->m);
    orthofit_status status = start_stream(t, s);
    for (size_t i = 0; i < single && status == ORTHOFIT_OK; i++) {
#if HAS_CALL(stream_forget)
        status = API(stream_forget)(s, number(t, KEY_FORGET, 1));
#endif
        if (status == ORTHOFIT_OK) {
            status = API(stream_add)(s, t->a.data + i * t->n, t->b.data + i * t->l,
                                     weights ? weights[i] : 1);
        }
    }
#if HAS_CALL(stream_add_rows) && HAS_CALL(stream_merge)
    status = status == ORTHOFIT_OK && single < t->m ? merge_rest(t, s, single) : status;
#endif
    return status;
}

static void run_stream_ls(trial *t)
{
    ls_call c;
    API(stream) s;
    prepare_ls(t, &c);
    orthofit_status status = stream_case(t, &s);
    if (status == ORTHOFIT_OK) {
        status = API(stream_ls)(&s, c.x, &c.options, &c.report, t->work, t->work_len);
    }
    if (judge_ls(t, &c, status)) {
#if HAS_CALL(stream_covariance)
        judge_uncertainty(t, &c, &covariance_of_stream, &s);
#endif
    }
}

static void run_stream_tls(trial *t)
{
    const real *const noise = field(t, KEY_COLUMN_NOISE);
    tls_call c;
    API(stream) s;
    prepare_tls(t, &c);
    orthofit_status status = stream_case(t, &s);
#if HAS_CALL(stream_mixed_tls)
    if (status == ORTHOFIT_OK && noise) {
        status = API(stream_mixed_tls)(&s, noise, c.x, &c.options, &c.report, t->work, t->work_len);
    }
#endif
#if HAS_CALL(stream_tls)
    if (status == ORTHOFIT_OK && !noise) {
        status = API(stream_tls)(&s, c.x, &c.options, &c.report, t->work, t->work_len);
    }
#endif
    judge_tls(t, &c, status);
}
