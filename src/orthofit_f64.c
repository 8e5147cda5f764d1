/* The library in double. */
#include "orthofit.h"
#include "orthofit_slicot.h"

#ifndef ORTHOFIT_NO_F64
#define PRECISION 64
#include "library.inc"
#endif
