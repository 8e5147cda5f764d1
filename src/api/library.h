/* Every front of one precision. A translation unit that includes this holds the whole library, and
 * all but the public functions are static. */
#ifndef ORTHOFIT_API_LIBRARY_H
#define ORTHOFIT_API_LIBRARY_H

/* Comparisons for equality are deliberate throughout: a weight of zero, or a variable at its bound,
 * is exactly so. The warning comes back at the end, for the code that may follow in a unity build.
 */
#if defined(__GNUC__) || defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wfloat-equal"
#endif

#include "ls.h"
#include "tls.h"
#include "factorizations.h"
#include "factors.h"
#include "stream.h"
#include "small_stream.h"
#include "fit.h"
#include "nonlinear.h"
#include "bounded.h"
#include "mb02qd.h"
#include "mb02md.h"
#if defined(ORTHOFIT_FORTRAN) && PRECISION == 64
#include "fortran.h"
#endif

#if defined(__GNUC__) || defined(__clang__)
#pragma GCC diagnostic pop
#endif

#endif
