/* The tuned reflections. Each takes a group of columns or rows in one pass, so an element of v is
 * loaded once for the group, and the group's sums are independent. `width` is always a constant. */

#define GROUP 4

/* w = tau [1; v]' C, with row 0 of C updated. */
INLINE void project_group(const reflector *h, real *c, size_t ld, size_t width, real *w)
{
    const real *const v = h->v.at;
    const size_t len = h->v.len;
    const lanes front = load_first(v, len % LANES);
    lanes sum[GROUP];
    UNROLL_FULLY
    for (size_t j = 0; j < width; j++) {
        sum[j] = front * load(c + j * ld + 1);
    }
    UNROLL_ROWS
    for (size_t i = len % LANES; i < len; i += LANES) {
        const lanes x = load(v + i);
        UNROLL_FULLY
        for (size_t j = 0; j < width; j++) {
            sum[j] += x * load(c + j * ld + 1 + i);
        }
    }
    UNROLL_FULLY
    for (size_t j = 0; j < width; j++) {
        w[j] = h->tau * (c[j * ld] + lane_sum(sum[j]));
        c[j * ld] -= w[j];
    }
}

/* C -= v w' */
INLINE void update_group(const real *v, size_t len, real *c, size_t ld, size_t width, const real *w)
{
    lanes front[GROUP];
    UNROLL_FULLY
    for (size_t j = 0; j < width; j++) {
        front[j] = load(c + j * ld) - w[j] * load(v);
    }
    UNROLL_ROWS
    for (size_t i = len % LANES; i < len; i += LANES) {
        const lanes x = load(v + i);
        lanes updated[GROUP];
        UNROLL_FULLY
        for (size_t j = 0; j < width; j++) {
            updated[j] = load(c + j * ld + i) - w[j] * x;
        }
        UNROLL_FULLY
        for (size_t j = 0; j < width; j++) {
            store(c + j * ld + i, updated[j]);
        }
    }
    UNROLL_FULLY
    for (size_t j = 0; j < width; j++) {
        store_front(c + j * ld, front[j]);
    }
}

INLINE void reflect_group(const reflector *h, real *c, size_t ld, size_t width)
{
    real w[GROUP];
    project_group(h, c, ld, width, w);
    update_group(h->v.at, h->v.len, c + 1, ld, width, w);
}

/* For a v of less than one vector. */
INLINE void reflect_one(const reflector *h, real *head, real *tail, size_t step)
{
    const strip v = h->v;
    real w = *head;
    for (size_t i = 0; i < v.len; i++) {
        w += v.at[i * v.step] * tail[i * step];
    }
    w *= h->tau;
    *head -= w;
    for (size_t i = 0; i < v.len; i++) {
        tail[i * step] -= w * v.at[i * v.step];
    }
}

static void tuned_reflect_columns(const reflector *given, real *c, size_t cols, size_t ld)
{
    const reflector h = {{given->v.at, given->v.len, 1}, given->tau};
    size_t j = 0;
    if (h.v.len < LANES) {
        for (; j < cols; j++) {
            reflect_one(&h, c + j * ld, c + j * ld + 1, 1);
        }
        return;
    }
    for (; j + GROUP <= cols; j += GROUP) {
        reflect_group(&h, c + j * ld, ld, GROUP);
    }
    if (cols - j == 3) {
        reflect_group(&h, c + j * ld, ld, 3);
    } else if (cols - j == 2) {
        reflect_group(&h, c + j * ld, ld, 2);
    } else if (cols - j == 1) {
        reflect_group(&h, c + j * ld, ld, 1);
    }
}

/* Reflects `width` vectors of rows. Only the first `count` rows of each change, so that the odd
 * rows can share a vector with rows that are reflected separately. */
INLINE void reflect_band(const reflector *h, real *head, real *tail, size_t ld, size_t width,
                         size_t count)
{
    const strip v = h->v;
    lanes w[GROUP];
    UNROLL_FULLY
    for (size_t i = 0; i < width; i++) {
        w[i] = load(head + i * LANES);
    }
    for (size_t j = 0; j < v.len; j++) {
        UNROLL_FULLY
        for (size_t i = 0; i < width; i++) {
            w[i] += v.at[j * v.step] * load(tail + j * ld + i * LANES);
        }
    }
    UNROLL_FULLY
    for (size_t i = 0; i < width; i++) {
        w[i] = count < LANES ? keep_first(h->tau * w[i], count) : h->tau * w[i];
        store(head + i * LANES, load(head + i * LANES) - w[i]);
    }
    for (size_t j = 0; j < v.len; j++) {
        const real x = v.at[j * v.step];
        UNROLL_FULLY
        for (size_t i = 0; i < width; i++) {
            real *const at = tail + j * ld + i * LANES;
            store(at, load(at) - x * w[i]);
        }
    }
}

static void tuned_reflect_rows(const reflector *given, real *head, real *tail, size_t rows,
                               size_t ld)
{
    const reflector h = *given;
    size_t i = 0;
    if (rows < LANES) {
        for (; i < rows; i++) {
            reflect_one(&h, head + i, tail + i, ld);
        }
        return;
    }
    for (i = rows % LANES; i + GROUP * LANES <= rows; i += GROUP * LANES) {
        reflect_band(&h, head + i, tail + i, ld, GROUP, LANES);
    }
    if (i + 2 * LANES <= rows) {
        reflect_band(&h, head + i, tail + i, ld, 2, LANES);
        i += 2 * LANES;
    }
    if (i < rows) {
        reflect_band(&h, head + i, tail + i, ld, 1, LANES);
    }
    if (rows % LANES > 0) {
        reflect_band(&h, head, tail, ld, 1, rows % LANES);
    }
}
