/* What the two classic routines share. Lengths are worked out in a type that cannot wrap, even
 * where int and size_t have 16 bits. */
#ifndef ORTHOFIT_API_CLASSIC_ARGUMENTS_H
#define ORTHOFIT_API_CLASSIC_ARGUMENTS_H

#include "../base/real.h"
#include "../base/view.h"

typedef unsigned long long wide_size;

static wide_size max_length(wide_size a, wide_size b)
{
    return a > b ? a : b;
}

static bool is_at_least(int given, wide_size needed)
{
    return given >= 1 && (wide_size)given >= needed;
}

/* Element i says whether argument i is wrong. Returns INFO: minus the first that is, or 0. */
static int first_wrong(const bool *wrong, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        if (wrong[i]) {
            return -(int)i;
        }
    }
    return 0;
}

/* Fortran's options come in either case. */
static bool is_letter(char given, char capital)
{
    return given == capital || given == capital - 'A' + 'a';
}

/* An array with no elements may be null; any valid address will do in its place. */
static block classic_block(real *at, int rows, int cols, int ld, real *anywhere)
{
    return (block){at ? at : anywhere, (size_t)rows, (size_t)cols, at ? (size_t)ld : 0};
}

/* A length returned in a float must not round down. */
static real length_as_real(wide_size len)
{
    const real rounded = (real)(size_t)len;
    return len >> FRACTION_BITS > 1 ? rounded * (1 + EPSILON) : rounded;
}

#endif
