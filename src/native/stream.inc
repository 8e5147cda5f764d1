/* Taking rows into a stream.
 *
 * A triangle that has absorbed N rows changes by 1/N with the next, and rounding then drops much of
 * the change. So there are three, each emptied into the next after it has taken about FAN_IN rows
 * or triangles. They are emptied a row at a time, which bounds the work of every call.
 *
 * Column j is stored in units of 2^units[j], which follow its largest element, as faded by
 * forgetting: peaks[j] in those units. Forgetting is held back in a gain for each triangle, so that
 * the older ones are not rounded at every row. */

#define LEVELS 3
#define FAN_IN 256U

/* A scaling that takes every finite number to zero. */
#define OBLIVION (-3 * EXPONENT_BIAS)

typedef API(stream) stream;

static inline size_t stream_order(const stream *s)
{
    return s->n + s->nrhs;
}

static inline real *units_of(const stream *s)
{
    return s->memory_;
}

static inline real *peaks_of(const stream *s)
{
    return s->memory_ + stream_order(s);
}

static inline real *buffer_of(const stream *s)
{
    return s->memory_ + 2 * stream_order(s);
}

static triangle level_of(const stream *s, size_t level)
{
    const size_t order = stream_order(s);
    return (triangle){s->memory_ + 3 * order + level * packed_size(order), order};
}

static inline bool is_stream(const stream *s)
{
    return s && s->memory_;
}

orthofit_status API(stream_init)(stream *s, size_t n, size_t nrhs, real *memory, size_t memory_len)
{
    if (!s || !memory) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (!is_countable_square(0, n, nrhs) || memory_len < ORTHOFIT_STREAM_MEMORY(n, nrhs)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    *s = (stream){n, nrhs, memory, 0, 0, {1, 1, 1}, {0, 0, 0}};
    fill_zero(contiguous(memory, ORTHOFIT_STREAM_MEMORY(n, nrhs)));
    return ORTHOFIT_OK;
}

/* Returns the triangle with its gain applied. */
static triangle settle_level(stream *s, size_t level)
{
    const triangle t = level_of(s, level);
    if (s->gain_[level] < 1) {
        copy_times(all_of(t), all_of(t), s->gain_[level]);
        s->gain_[level] = 1;
    }
    return t;
}

static void scale_stream_column(const stream *s, size_t j, int exponent)
{
    for (size_t level = 0; level < LEVELS; level++) {
        scale_packed_column(level_of(s, level), j, exponent);
    }
    scale(contiguous(peaks_of(s) + j, 1), exponent);
}

/* Puts value * 2^exponent in place j of the buffer, in the unit that the column now needs. */
static void place_element(const stream *s, size_t j, real value, int exponent)
{
    real *const peak = peaks_of(s) + j;
    int unit = (int)units_of(s)[j];
    if (value != 0) {
        const int size = exponent_of(magnitude_bits(value)) + exponent;
        const int held = *peak > 0 ? exponent_of(magnitude_bits(*peak)) + unit : size;
        const int wanted = size > held ? size : held;
        if (wanted != unit) {
            scale_stream_column(s, j, unit - wanted);
            unit = wanted;
            units_of(s)[j] = (real)unit;
        }
    }
    buffer_of(s)[j] = scaled(value, exponent - unit);
    *peak = larger(*peak, REAL_ABS(buffer_of(s)[j]));
}

static void promote_row(stream *s, size_t level, size_t i)
{
    const triangle from = level_of(s, level);
    pass_row(settle_level(s, level + 1), from, i, s->gain_[level], buffer_of(s));
    fill_zero(packed_row(from, i));
    s->rows_[level + 1] += s->rows_[level];
    s->rows_[level] = 0;
}

/* Rotates the buffer in. The last steps of a lap empty the first triangle, and the steps before
 * them, on every FAN_IN-th lap, the second. */
static void absorb_buffer(stream *s)
{
    const size_t order = stream_order(s);
    const size_t lap_steps = max_size(FAN_IN, 2 * order);
    const size_t steps_left = lap_steps - s->step_++;
    rotate_row_in(settle_level(s, 0), buffer_of(s), 0);
    if (steps_left <= order) {
        promote_row(s, 0, order - steps_left);
    } else if (steps_left <= 2 * order && s->lap_ == FAN_IN - 1) {
        promote_row(s, 1, 2 * order - steps_left);
    }
    if (s->step_ == lap_steps) {
        s->step_ = 0;
        s->lap_ = (s->lap_ + 1) % FAN_IN;
    }
}

static void place_input_row(const stream *s, size_t first, const matrix *a, size_t i, int exponent)
{
    for (size_t j = 0; j < a->cols; j++) {
        place_element(s, first + j, a->data[i * a->row_step + j * a->col_step], exponent);
    }
}

static orthofit_status check_rows(const matrix *a, const matrix *b, const real *weights)
{
    const strip all = read_only(weights, weights ? a->rows : 0, 1);
    if (larger_bits(largest_input(a), largest_input(b)) >= INFINITY_BITS || !all_finite(all)) {
        return ORTHOFIT_NOT_FINITE;
    }
    for (size_t i = 0; i < all.len; i++) {
        if (weights[i] < 0) {
            return ORTHOFIT_BAD_ARGUMENT;
        }
    }
    return ORTHOFIT_OK;
}

orthofit_status API(stream_add_rows)(stream *s, matrix a, matrix b, const real *weights)
{
    if (!is_stream(s) || !is_system(&a, &b, s->memory_) || a.cols != s->n || b.cols != s->nrhs) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    const orthofit_status status = check_rows(&a, &b, weights);
    const strip buffer = contiguous(buffer_of(s), stream_order(s));
    for (size_t i = 0; status == ORTHOFIT_OK && i < a.rows; i++) {
        int unit;
        const real root = mantissa(weights ? REAL_SQRT(weights[i]) : 1, &unit);
        if (root > 0) {
            place_input_row(s, 0, &a, i, unit);
            place_input_row(s, s->n, &b, i, unit);
            copy_times(buffer, buffer, root);
            s->rows_[0] += 1;
            absorb_buffer(s);
        }
    }
    return status;
}

orthofit_status API(stream_add)(stream *s, const real *a_row, const real *b_row, real weight)
{
    if (!s) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    return API(stream_add_rows)(s, API(row_major)(a_row, 1, s->n),
                                API(row_major)(b_row, 1, s->nrhs), &weight);
}

/* A column that has had nothing but zeros while it faded to eps is cleared. Left to underflow, it
 * would lose its digits and keep its rank. */
orthofit_status API(stream_forget)(stream *s, real factor)
{
    if (!is_stream(s) || !is_fraction(factor)) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    const real gain = REAL_SQRT(factor);
    for (size_t level = 0; level < LEVELS; level++) {
        s->rows_[level] *= factor;
        s->gain_[level] *= gain;
        if (2 * s->gain_[level] < 1) {
            settle_level(s, level);
        }
    }
    real *const peaks = peaks_of(s);
    for (size_t j = 0; j < stream_order(s); j++) {
        peaks[j] *= gain;
        if (peaks[j] > 0 && peaks[j] < EPSILON) {
            scale_stream_column(s, j, OBLIVION);
        }
    }
    return ORTHOFIT_OK;
}

/* The rows of the other stream's triangles are taken like any others. */
orthofit_status API(stream_merge)(stream *s, const stream *other)
{
    if (!is_stream(s) || !is_stream(other) || s->memory_ == other->memory_ || s->n != other->n ||
        s->nrhs != other->nrhs) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    for (size_t level = 0; level < LEVELS; level++) {
        const triangle t = level_of(other, level);
        s->rows_[0] += other->rows_[level];
        for (size_t i = 0; i < t.order; i++) {
            fill_zero(contiguous(buffer_of(s), i));
            for (size_t j = i; j < t.order; j++) {
                place_element(s, j, other->gain_[level] * packed_row(t, i).at[j - i],
                              (int)units_of(other)[j]);
            }
            absorb_buffer(s);
        }
    }
    return ORTHOFIT_OK;
}
