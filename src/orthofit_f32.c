/* The library in float. */
#include "orthofit.h"
#include "orthofit_slicot.h"

#ifndef ORTHOFIT_NO_F32
#define PRECISION 32
#include "library.inc"
#endif
