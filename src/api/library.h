/* Every front of one precision. A translation unit that includes this holds the whole library, and
 * all but the public functions are static. */
#ifndef ORTHOFIT_API_LIBRARY_H
#define ORTHOFIT_API_LIBRARY_H

#include "ls.h"
#include "tls.h"
#include "factorizations.h"
#include "factors.h"
#include "stream.h"
#include "fit.h"
#include "nonlinear.h"
#include "bounded.h"
#include "mb02qd.h"
#include "mb02md.h"
#if defined(ORTHOFIT_FORTRAN) && PRECISION == 64
#include "fortran.h"
#endif

#endif
