/* Running a case through the calls for points: a position from ranges, a plane, and the errors of
 * TLS. */

/* The distance from x to row i of A, less b. It needs no function that could differ between boards.
 */
static real range_residual(void *context, size_t i, const real *x, real *gradient)
{
    const trial *const t = context;
    const real *const anchor = t->a.data + i * t->n;
    real squares = 0;
    for (size_t j = 0; j < t->n; j++) {
        squares += squared(x[j] - anchor[j]);
    }
    const real distance = REAL_SQRT(squares);
    for (size_t j = 0; gradient && j < t->n; j++) {
        gradient[j] = distance > 0 ? (x[j] - anchor[j]) / distance : 0;
    }
    return distance - t->b.data[i];
}

static void judge_error_bars(trial *t, const real *covariance, const real *standard_errors)
{
    judge(t, KEY_COVARIANCE, covariance, t->n * t->n);
    judge(t, KEY_STANDARD_ERRORS, standard_errors, t->n);
}

static void run_ranges(trial *t)
{
    const real *const start = field(t, KEY_START);
    real *const x = reserve(t, t->n);
    API(nonlinear_options) options;
    API(nonlinear_report) report;
    memset(&options, 0, sizeof options);
    options.lower = field(t, KEY_LOWER);
    options.upper = field(t, KEY_UPPER);
    options.differences = number(t, KEY_DIFFERENCES, 0) != 0;
    options.outlier_scale = number(t, KEY_OUTLIER_SCALE, 0);
    options.noise = number(t, KEY_NOISE, 0);
    if (field(t, KEY_STANDARD_ERRORS) || field(t, KEY_COVARIANCE)) {
        options.standard_errors = reserve(t, t->n);
        options.covariance = reserve(t, t->n * t->n);
    }
    for (size_t j = 0; j < t->n; j++) {
        x[j] = start ? start[j] : 0;
    }
    if (judge_status(t, KEY_STATUS,
                     API(nonlinear_fit)(&range_residual, t, t->m, t->n, x, &options, &report,
                                        t->work, t->work_len))) {
        judge(t, KEY_X, x, t->n);
        judge(t, KEY_RMS_RESIDUAL, &report.rms_residual, 1);
        if (options.covariance) {
            judge_error_bars(t, options.covariance, options.standard_errors);
        }
    }
}

static void run_plane(trial *t)
{
    real *const centre = reserve(t, t->n);
    real *const normal = reserve(t, t->n);
    API(plane_report) report;
    if (judge_status(t, KEY_STATUS,
                     API(plane_fit)(t->a, centre, normal, &report, t->work, t->work_len))) {
        judge(t, KEY_CENTRE, centre, t->n);
        judge(t, KEY_NORMAL, normal, t->n);
        judge(t, KEY_RMS_RESIDUAL, &report.rms_distance, 1);
        judge(t, KEY_TILT_ERROR, &report.tilt_error, 1);
    }
}

static void run_tls_covariance(trial *t)
{
    const real *const noise = field(t, KEY_COLUMN_NOISE);
    real *const x = reserve(t, t->n);
    real *const errors = reserve(t, t->n);
    real *const covariance = reserve(t, t->n * t->n);
    orthofit_status status = ORTHOFIT_BAD_ARGUMENT;
#if HAS_CALL(mixed_tls)
    status =
        noise ? API(mixed_tls)(t->a, t->b, noise, x, NULL, NULL, t->work, t->work_len) : status;
#endif
#if HAS_CALL(tls)
    status = noise ? status : API(tls)(t->a, t->b, x, NULL, NULL, t->work, t->work_len);
#endif
    if (status == ORTHOFIT_OK) {
        status =
            API(tls_covariance)(t->a, t->b, noise, x, covariance, errors, t->work, t->work_len);
    }
    if (judge_status(t, KEY_STATUS, status)) {
        judge_error_bars(t, covariance, errors);
    }
}
