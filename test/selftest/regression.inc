/* Running a case through a fit, or within bounds. */

typedef struct {
    API(fit_options) options;
    API(fit_report) report;
    real *x;
    size_t n;
} fit_call;

/* Uncertainties are asked for only where they are expected, since a case may have none. */
static void prepare_fit(trial *t, fit_call *c)
{
    memset(&c->options, 0, sizeof c->options);
    c->options.intercept = number(t, KEY_INTERCEPT, 0) != 0;
    c->options.noise = number(t, KEY_NOISE, 0);
    c->options.prior = field(t, KEY_PRIOR);
    c->options.prior_weights = field(t, KEY_PRIOR_WEIGHTS);
    c->n = t->n + c->options.intercept;
    c->x = reserve(t, c->n * t->l);
    if (field(t, KEY_STANDARD_ERRORS) || field(t, KEY_COVARIANCE)) {
        c->options.standard_errors = reserve(t, c->n * t->l);
        c->options.covariance = reserve(t, c->n * c->n * t->l);
    }
}

static bool judge_fit_report(trial *t, const fit_call *c, orthofit_status status)
{
    if (judge_status(t, KEY_STATUS, status)) {
        judge(t, KEY_RMS_RESIDUAL, &c->report.rms_residual, 1);
        judge(t, KEY_R_SQUARED, &c->report.r_squared, 1);
    }
    return status == ORTHOFIT_OK;
}

static void judge_fit(trial *t, const fit_call *c, orthofit_status status)
{
    if (!judge_fit_report(t, c, status)) {
        return;
    }
    judge(t, KEY_X, c->x, c->n * t->l);
    if (c->options.covariance && t->l > 0) {
        judge(t, KEY_STANDARD_ERRORS, c->options.standard_errors, c->n * t->l);
        judge(t, KEY_COVARIANCE, c->options.covariance, c->n * c->n);
    }
}

static void run_fit(trial *t)
{
    fit_call c;
    prepare_fit(t, &c);
    c.options.weights = field(t, KEY_WEIGHTS);
    judge_fit(t, &c, API(fit)(t->a, t->b, c.x, &c.options, &c.report, t->work, t->work_len));
}

/* The hash then shows that every processor saves the same bytes. */
static orthofit_status save_and_load(trial *t, API(stream) * s)
{
    unsigned char *const bytes = (unsigned char *)t->work;
    const size_t len = ORTHOFIT_STREAM_BYTES_(t->n, t->l, REAL_DIGITS == 24 ? 4 : 8);
    const orthofit_status status = API(stream_save)(s, bytes, len);
    for (size_t k = 0; k < len; k++) {
        hash_in(t, bytes[k]);
    }
#if HAS_CALL(stream_forget)
    API(stream_forget)(s, 0);
#endif
    return status != ORTHOFIT_OK ? status : API(stream_load)(s, bytes, len);
}

static void run_stream_fit(trial *t)
{
    fit_call c;
    API(stream) s;
    prepare_fit(t, &c);
    orthofit_status status = stream_case(t, &s);
#if HAS_CALL(stream_save) && HAS_CALL(stream_load)
    status = status != ORTHOFIT_OK ? status : save_and_load(t, &s);
#endif
    if (status == ORTHOFIT_OK) {
        status = API(stream_fit)(&s, c.x, &c.options, &c.report, t->work, t->work_len);
    }
    judge_fit(t, &c, status);
}

static void run_polyfit(trial *t)
{
    fit_call c;
    API(polynomial) p;
    memset(&c.options, 0, sizeof c.options);
    c.options.weights = field(t, KEY_WEIGHTS);
    c.options.noise = number(t, KEY_NOISE, 0);
    const orthofit_status status =
        API(polyfit)(t->a.data, t->b.data, t->m, count_in(t, KEY_DEGREE, 1), &p, &c.options,
                     &c.report, t->work, t->work_len);
    if (judge_fit_report(t, &c, status)) {
#if HAS_CALL(polyval)
        for (size_t i = 0; i < t->m; i++) {
            t->work[i] = API(polyval)(&p, t->a.data[i]);
        }
        judge(t, KEY_FITTED, t->work, t->m);
#endif
    }
}

static void run_line_fit(trial *t)
{
    if (judge_status(t, KEY_STATUS, API(line_fit)(t->a.data, t->b.data, t->m, t->work))) {
        judge(t, KEY_X, t->work, 2);
    }
}

static void run_small_fit(trial *t)
{
    real *const x = reserve(t, t->n + 1);
    if (judge_status(t, KEY_STATUS,
                     API(small_fit)(t->a, t->b, field(t, KEY_WEIGHTS), x, t->work, t->work_len))) {
        judge(t, KEY_X, x, t->n + 1);
    }
}

static void judge_small_errors(trial *t, API(small_stream) * s)
{
    real deviation;
    if (field(t, KEY_STANDARD_ERRORS) || field(t, KEY_DEVIATION)) {
        if (judge_status(t, KEY_STATUS, API(small_stream_errors)(s, t->work, &deviation))) {
            judge(t, KEY_STANDARD_ERRORS, t->work, s->n);
            judge(t, KEY_DEVIATION, &deviation, 1);
        }
    }
}

static void judge_small_predictions(trial *t, API(small_stream) * s)
{
    real *const leverages = t->work + t->m;
    for (size_t i = 0; i < t->m; i++) {
        if (API(small_stream_predict)(s, t->a.data + i * t->n, t->work + i, leverages + i) !=
            ORTHOFIT_OK) {
            t->work[i] = leverages[i] = LARGEST_NUMBER;
        }
    }
    judge(t, KEY_FITTED, t->work, t->m);
    judge(t, KEY_LEVERAGES, leverages, t->m);
}

static void run_small_stream(trial *t)
{
    const real *const weights = field(t, KEY_WEIGHTS);
    const bool intercept = number(t, KEY_INTERCEPT, 0) != 0;
    const size_t n = t->n + intercept;
    const size_t len = ORTHOFIT_SMALL_STREAM_MEMORY(n);
    API(small_stream) s;
    orthofit_status status = API(small_stream_init)(&s, n, intercept, reserve(t, len), len);
    for (size_t i = 0; i < t->m && status == ORTHOFIT_OK; i++) {
#if HAS_CALL(small_stream_forget)
        status = API(small_stream_forget)(&s, number(t, KEY_FORGET, 1));
#endif
        if (status == ORTHOFIT_OK) {
            status = API(small_stream_add)(&s, t->a.data + i * t->n, t->b.data[i],
                                           weights ? weights[i] : 1);
        }
    }
    status = status != ORTHOFIT_OK ? status : API(small_stream_fit)(&s, t->work);
    if (judge_status(t, KEY_STATUS, status)) {
        judge(t, KEY_X, t->work, n);
#if HAS_CALL(small_stream_errors)
        judge_small_errors(t, &s);
#endif
#if HAS_CALL(small_stream_predict)
        judge_small_predictions(t, &s);
#endif
    }
}

static void run_robust_fit(trial *t)
{
    real *const x = reserve(t, t->n + 1);
    const API(robust_options) options = {number(t, KEY_NOISE, 0), 0, reserve(t, t->m)};
    API(robust_report) report;
    if (judge_status(t, KEY_STATUS,
                     API(robust_fit)(t->a, t->b, x, &options, &report, t->work, t->work_len))) {
        judge(t, KEY_X, x, t->n + 1);
        judge(t, KEY_KEPT, options.kept, t->m);
        judge(t, KEY_DEVIATION, &report.deviation, 1);
    }
}

static void run_bounded(trial *t)
{
    signed char active[ORTHOFIT_MOST_COLUMNS_];
    const API(bounded_options) options = {field(t, KEY_START), 0, active};
    API(bounded_report) report;
    real *const x = reserve(t, t->n);
    const orthofit_status status =
        API(bounded_ls)(t->a, t->b, field(t, KEY_LOWER), field(t, KEY_UPPER), x, &options, &report,
                        t->work, t->work_len);
    if (judge_status(t, KEY_STATUS, status)) {
        judge(t, KEY_X, x, t->n);
        judge(t, KEY_RESIDUAL_NORMS, &report.residual_norm, 1);
        for (size_t j = 0; j < t->n; j++) {
            t->work[j] = active[j];
        }
        judge(t, KEY_ACTIVE, t->work, t->n);
    }
}
