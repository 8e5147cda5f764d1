/* What the two precisions of the self-test share. */
#ifndef ORTHOFIT_SLICOT_H /* the two-file form of the library declares it all in orthofit.h */
#include "orthofit_slicot.h"
#endif

#include "keys.h"

/* `make vendor` decides these for a library with fewer calls. */
#define HAS_CALL(name) 1
#define HAS_EVERY_CALL 1
