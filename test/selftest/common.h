/* What the two precisions of the self-test share. */
#ifndef ORTHOFIT_SLICOT_H /* the two-file form of the library declares it all in orthofit.h */
#include "orthofit_slicot.h"
#endif

#include "keys.h"
