/* The library in double. */
#include "orthofit.h"

#ifndef ORTHOFIT_NO_F64
#define PRECISION 64
#include "api/library.h"
#endif
