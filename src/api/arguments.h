/* The checks of arguments that the native fronts share. */
#ifndef ORTHOFIT_API_ARGUMENTS_H
#define ORTHOFIT_API_ARGUMENTS_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/workspace.h"
#include "../core/input.h"
#include "../core/weights.h"
#include "../qr/options.h"
#include "../tls/total_least_squares.h"
#include "../stream/state.h"
#include "orthofit.h"

#include <limits.h>

matrix API(row_major)(const real *data, size_t rows, size_t cols)
{
    return (matrix){data, rows, cols, cols, 1};
}

matrix API(col_major)(const real *data, size_t rows, size_t cols)
{
    return (matrix){data, rows, cols, 1, rows};
}

INLINE bool is_readable(const matrix *a)
{
    return a->data || a->rows == 0 || a->cols == 0;
}

INLINE bool is_system(const matrix *a, const matrix *b, const real *x)
{
    return is_readable(a) && is_readable(b) && (b->rows == a->rows || b->cols == 0) &&
           (x || a->cols == 0 || b->cols == 0);
}

INLINE bool is_one_sided(const matrix *a, const matrix *b)
{
    return is_readable(a) && is_readable(b) && b->rows == a->rows && b->cols == 1;
}

/* Whether the workspace macros can be trusted not to wrap. Beyond these sizes the answer is the
 * same as if they had not: no such workspace fits in memory. Columns are numbered by ints. */
INLINE bool is_countable(size_t m, size_t n, size_t nrhs)
{
    const size_t cols = n + nrhs;
    return (m | n | nrhs) <= SIZE_MAX / 16 && n <= INT_MAX &&
           max_size(m, min_size(n, nrhs)) + 32 <= SIZE_MAX / 8 / (cols + 1);
}

/* For the functions that fold their rows, of which there may be any number. */
static bool is_countable_folded(size_t m, size_t order, size_t n, size_t nrhs)
{
    return is_countable(min_size(m, ORTHOFIT_MOST_ROWS_(order)), n, nrhs);
}

/* For the functions that also hold square matrices of order n + nrhs. */
static bool is_countable_square(size_t m, size_t n, size_t nrhs)
{
    return is_countable(m, n, nrhs) && is_countable(max_size(m, n + nrhs), n, nrhs);
}

INLINE bool are_ls_options(const ls_options *o)
{
    return is_fraction(o->relative_threshold) && is_magnitude(o->absolute_threshold);
}

INLINE bool are_tls_options(const tls_options *o, size_t most_rank)
{
    return is_magnitude(o->tolerance) && is_magnitude(o->noise_level) &&
           (o->tolerance == 0 || o->noise_level == 0) && (!o->rank_given || o->rank <= most_rank);
}

static bool is_column_noise(const real *noise, size_t n, size_t nrhs)
{
    for (size_t j = 0; j < n + nrhs; j++) {
        if (!noise || !is_magnitude(noise[j]) || (j >= n && noise[j] == 0)) {
            return false;
        }
    }
    return true;
}

static const tls_options default_tls_options = {false, 0, 0, 0, NULL};

INLINE bool is_stream(const stream *s)
{
    return s && s->memory_;
}

INLINE bool is_stream_system(const stream *s, const real *x, const real *work)
{
    return is_stream(s) && (x || s->n == 0 || s->nrhs == 0) && work;
}

/* `weights` may be null. */
static orthofit_status check_weights(const real *weights, size_t count)
{
    weighting unused;
    return weigh_rows(&unused, weights, count);
}

#endif
