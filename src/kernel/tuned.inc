/* The tuned kernels on one or two contiguous strips of at least LANES elements.
 *
 * A length is seldom a multiple of LANES. The odd elements are taken at the front, by one vector
 * that overlaps the next, so no loop has a scalar remainder and nothing outside the strip is read.
 * A kernel that writes works out that vector first and stores it last: the overlap then gets the
 * same value twice. */

static inline real_bits tuned_largest_bits(const real *x, size_t len)
{
    lane_bits most[2] = {load_magnitudes(x), load_magnitudes(x + len - LANES)};
    for (size_t i = 0; i + 2 * LANES <= len; i += 2 * LANES) {
        most[0] = lane_max(most[0], load_magnitudes(x + i));
        most[1] = lane_max(most[1], load_magnitudes(x + i + LANES));
    }
    if (len >= 2 * LANES) {
        most[0] = lane_max(most[0], load_magnitudes(x + len - 2 * LANES));
    }
    return largest_lane(lane_max(most[0], most[1]));
}

static inline void tuned_copy_times(real *to, const real *from, size_t len, real factor)
{
    const lanes front = factor * load(from);
    UNROLL_ROWS
    for (size_t i = len % LANES; i < len; i += LANES) {
        store(to + i, factor * load(from + i));
    }
    store_front(to, front);
}

static inline void tuned_swap(real *x, real *y, size_t len)
{
    const lanes x_front = load(x);
    const lanes y_front = load(y);
    UNROLL_ROWS
    for (size_t i = len % LANES; i < len; i += LANES) {
        const lanes kept = load(x + i);
        store(x + i, load(y + i));
        store(y + i, kept);
    }
    store_front(x, y_front);
    store_front(y, x_front);
}

static inline void tuned_subtract_multiple(real *y, const real *x, size_t len, real factor)
{
    const lanes front = load(y) - factor * load(x);
    for (size_t i = len % LANES; i < len; i += LANES) {
        store(y + i, load(y + i) - factor * load(x + i));
    }
    store_front(y, front);
}

/* Four sums hide the latency of the multiply-add. */
static inline real tuned_dot(const real *x, const real *y, size_t len)
{
    size_t i = len % LANES;
    lanes sum = load_first(x, i) * load(y);
    if (len >= 8 * LANES) {
        lanes part[4] = {sum};
        for (; i + 4 * LANES <= len; i += 4 * LANES) {
            UNROLL_FULLY
            for (size_t k = 0; k < 4; k++) {
                part[k] += load(x + i + k * LANES) * load(y + i + k * LANES);
            }
        }
        sum = (part[0] + part[1]) + (part[2] + part[3]);
    }
    for (; i < len; i += LANES) {
        sum += load(x + i) * load(y + i);
    }
    return lane_sum(sum);
}

static inline void tuned_rotate(real *x, real *y, size_t len, real c, real s)
{
    const lanes x_front = c * load(x) + s * load(y);
    const lanes y_front = c * load(y) - s * load(x);
    for (size_t i = len % LANES; i < len; i += LANES) {
        const lanes kept = load(x + i);
        const lanes other = load(y + i);
        store(x + i, c * kept + s * other);
        store(y + i, c * other - s * kept);
    }
    store_front(x, x_front);
    store_front(y, y_front);
}
