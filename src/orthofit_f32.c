/* The library in float. */
#include "orthofit.h"

#ifndef ORTHOFIT_NO_F32
#define PRECISION 32
#include "api/library.h"
#endif
