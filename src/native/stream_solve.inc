/* Solving a stream: its triangles are joined into one, which stands for all of the rows. */

/* The columns come to one unit with the largest this far up, which leaves the most room below it
 * and enough above for a norm over 2^64 rows. */
#define TOP_EXPONENT (EXPONENT_BIAS - 40)

typedef struct {
    block r;
    matrix a, b;
    linear_system system;
} snapshot;

static void join_levels(const stream *s, triangle joined, real *buffer)
{
    copy_times(all_of(joined), all_of(level_of(s, LEVELS - 1)), s->gain_[LEVELS - 1]);
    for (size_t level = LEVELS - 1; level-- > 0;) {
        for (size_t i = 0; i < joined.order; i++) {
            pass_row(joined, level_of(s, level), i, s->gain_[level], buffer);
        }
    }
}

static int common_unit(const stream *s)
{
    int top = INT_MIN;
    for (size_t j = 0; j < stream_order(s); j++) {
        const int unit = (int)units_of(s)[j];
        top = peaks_of(s)[j] > 0 && unit > top ? unit : top;
    }
    return top > INT_MIN ? top - TOP_EXPONENT : 0;
}

/* Takes (n + nrhs)^2 of the workspace, and uses some of the rest meanwhile. */
static orthofit_status take_snapshot(snapshot *shot, const stream *s, real **work, size_t work_len)
{
    if (work_len < ORTHOFIT_STREAM_WORK(s->n, s->nrhs)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    const size_t order = stream_order(s);
    const block r = {take(work, order * order), order, order, order};
    const triangle joined = {*work + order, order};
    const int unit = common_unit(s);
    join_levels(s, joined, *work);
    clear_below_diagonal(r);
    for (size_t j = 0; j < order; j++) {
        copy_times(row(r, j, j), packed_row(joined, j), 1);
        scale(column(r, 0, j), (int)units_of(s)[j] - unit);
    }
    shot->r = r;
    shot->a = API(col_major)(r.at, order, s->n);
    shot->b = API(col_major)(entry(r, 0, s->n), order, s->nrhs);
    shot->system =
        (linear_system){&shot->a, &shot->b, s->rows_[0] + s->rows_[1] + s->rows_[2], unit};
    return ORTHOFIT_OK;
}

static bool is_stream_system(const stream *s, const real *x, const real *work)
{
    return is_stream(s) && (x || s->n == 0 || s->nrhs == 0) && work;
}

orthofit_status API(stream_ls)(const stream *s, real *x, const ls_options *options,
                               ls_report *report, real *work, size_t work_len)
{
    const ls_options *const o = options ? options : &default_ls_options;
    if (!is_stream_system(s, x, work) || !are_ls_options(o)) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    snapshot shot;
    const orthofit_status status = take_snapshot(&shot, s, &work, work_len);
    return status != ORTHOFIT_OK ? status : solve_ls(&shot.system, x, o, report, work);
}

orthofit_status API(stream_tls)(const stream *s, real *x, const tls_options *options,
                                tls_report *report, real *work, size_t work_len)
{
    const tls_options *const o = options ? options : &default_tls_options;
    if (!is_stream_system(s, x, work) || !are_tls_options(o, s->n)) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    snapshot shot;
    const orthofit_status status = take_snapshot(&shot, s, &work, work_len);
    return status != ORTHOFIT_OK ? status : solve_tls(&shot.system, x, o, report, work);
}

orthofit_status API(stream_mixed_tls)(const stream *s, const real *column_noise, real *x,
                                      const tls_options *options, tls_report *report, real *work,
                                      size_t work_len)
{
    const tls_options *const o = options ? options : &default_tls_options;
    if (!is_stream_system(s, x, work) || !are_tls_options(o, s->n) ||
        !is_column_noise(column_noise, s->n, s->nrhs)) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    snapshot shot;
    const orthofit_status status = take_snapshot(&shot, s, &work, work_len);
    return status != ORTHOFIT_OK ? status
                                 : solve_mixed_tls(&shot.system, column_noise, x, o, report, work);
}

/* At full rank the residual is what lies below A's rows. Once A is factored, the snapshot's room is
 * free for the inverse. */
static orthofit_status snapshot_covariance(const snapshot *shot, size_t side, real *covariance,
                                           real *standard_errors, const ls_options *o, real *work)
{
    const size_t n = shot->a.cols;
    const real residual_norm = consume_norm(column(shot->r, n, n + side), 0);
    factors f;
    const orthofit_status status = keep_factors(&f, &shot->system, false, o, NULL, work);
    return status != ORTHOFIT_OK
               ? status
               : estimate_covariance(&f, residual_norm, shot->system.rows - (real)n, covariance,
                                     standard_errors, shot->r.at);
}

orthofit_status API(stream_covariance)(const stream *s, size_t side, real *covariance,
                                       real *standard_errors, const ls_options *options, real *work,
                                       size_t work_len)
{
    const ls_options *const o = options ? options : &default_ls_options;
    if (!is_stream(s) || side >= s->nrhs || !are_ls_options(o) || !work) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    snapshot shot;
    const orthofit_status status = take_snapshot(&shot, s, &work, work_len);
    return status != ORTHOFIT_OK
               ? status
               : snapshot_covariance(&shot, side, covariance, standard_errors, o, work);
}

orthofit_status API(stream_triangle)(const stream *s, real *r, real *work, size_t work_len)
{
    if (!is_stream(s) || (!r && stream_order(s) > 0) || !work) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    snapshot shot;
    const orthofit_status status = take_snapshot(&shot, s, &work, work_len);
    if (status != ORTHOFIT_OK) {
        return status;
    }
    if (!unscale_triangle(shot.r, shot.system.unit)) {
        return ORTHOFIT_OVERFLOW;
    }
    deliver(r, shot.r);
    return ORTHOFIT_OK;
}
