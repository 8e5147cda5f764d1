/* Running a case through the classic interface, with its results put in native terms. */

static void copy_columns(real *to, size_t ld, API(matrix) from)
{
    for (size_t at = 0; at < from.rows * from.cols; at++) {
        const size_t i = at % from.rows;
        const size_t j = at / from.rows;
        to[i + j * ld] = from.data[i * from.row_step + j * from.col_step];
    }
}

static int classic_length(size_t len)
{
    return (int)min_size(len, INT_MAX);
}

static orthofit_status mb02qd_status(int info)
{
    if (info == -8 || info == -10 || info == -12) {
        return ORTHOFIT_NOT_FINITE;
    }
    return info == 0 ? ORTHOFIT_OK : info > 0 ? ORTHOFIT_OVERFLOW : ORTHOFIT_BAD_ARGUMENT;
}

/* Y has no gaps between its columns, so its layout needs the rank. */
static const real *pack_free_elements(trial *t, const real *given)
{
    const real *const rank = field(t, KEY_RANK);
    const size_t count = t->n - (rank ? min_size((size_t)rank[2], t->n) : 0);
    real *const y = reserve(t, t->n * t->l);
    memset(y, 0, t->n * t->l * sizeof *y);
    copy_columns(y, count, (API(matrix)){given, given ? count : 0, t->l, 1, t->n});
    return y;
}

static void run_mb02qd_once(trial *t, const ls_call *call, char iniper)
{
    const size_t lda = max_size(t->m, 1);
    const size_t ldb = max_size(lda, t->n);
    const real rcond = call->options.relative_threshold;
    const real svlmax = rcond > 0 ? call->options.absolute_threshold / rcond : 0;
    const real *const y = pack_free_elements(t, call->options.free_elements);
    real *const a = reserve(t, lda * t->n);
    real *const b = reserve(t, ldb * t->l);
    ls_call c = *call;
    int jpvt[ORTHOFIT_MOST_COLUMNS_];
    int rank;
    real sval[3];
    for (size_t j = 0; j < t->n; j++) {
        jpvt[j] = c.pinned[j];
    }
    copy_columns(a, lda, t->a);
    copy_columns(b, ldb, t->b);
    const int info = API(mb02qd)(c.options.free_elements ? 'F' : 'L', iniper, (int)t->m, (int)t->n,
                                 (int)t->l, rcond, svlmax, a, (int)lda, b, (int)ldb, y, jpvt, &rank,
                                 sval, t->work, classic_length(t->work_len));
    if (!judge_status(t, KEY_STATUS, mb02qd_status(info))) {
        return;
    }
    c.report = (API(ls_report)){(size_t)rank, sval[0], sval[1], sval[2], 0, 0};
    for (size_t j = 0; j < t->n; j++) {
        c.pivots[j] = (size_t)(jpvt[j] - 1);
    }
    copy_columns(c.x, t->n, (API(matrix)){b, t->n, t->l, 1, ldb});
    judge_rank(t, &c);
    judge_x(t, c.x);
    if (c.report.rank == t->n) {
        judge_norms(t, KEY_RESIDUAL_NORMS, b + t->n, t->m - t->n, t->l, ldb);
    }
}

static void run_mb02qd(trial *t)
{
    ls_call c = {0};
    prepare_ls(t, &c);
    real *const work = t->work;
    run_mb02qd_once(t, &c, 'P');
    if (!field(t, KEY_PINNED)) {
        t->work_len += (size_t)(t->work - work);
        t->work = work;
        run_mb02qd_once(t, &c, 'N');
    }
}

static void run_mb02md(trial *t)
{
    const size_t ldc = max_size(max_size(t->m, t->n + t->l), 1);
    const bool by_noise = field(t, KEY_NOISE_LEVEL) != NULL;
    tls_call call;
    prepare_tls(t, &call);
    const char job = (call.options.rank_given ? "NT" : "RB")[by_noise];
    real *const c = reserve(t, ldc * (t->n + t->l));
    int rank = (int)call.options.rank;
    int iwarn;
    copy_columns(c, ldc, t->a);
    copy_columns(c + ldc * t->n, ldc, t->b);
    const int info = API(mb02md)(job, (int)t->m, (int)t->n, (int)t->l, &rank, c, (int)ldc,
                                 call.options.singular_values, call.x, (int)max_size(t->n, 1),
                                 by_noise ? call.options.noise_level : call.options.tolerance, NULL,
                                 t->work, classic_length(t->work_len), &iwarn);
    const orthofit_status refusal = info == -6 ? ORTHOFIT_NOT_FINITE : ORTHOFIT_BAD_ARGUMENT;
    if (judge_status(t, KEY_STATUS,
                     info == 0  ? ORTHOFIT_OK
                     : info > 0 ? ORTHOFIT_NO_CONVERGENCE
                                : refusal)) {
        call.report.rank = (size_t)rank;
        call.report.warnings = (unsigned)iwarn;
        call.report.f_rcond = t->work[1];
        judge_tls_solution(t, &call);
    }
}
