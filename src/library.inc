/* One precision of the whole library as one translation unit, so that everything but the public
 * functions is static. Each file uses only what stands above it. */
#include "real.h"
#include "view.h"

#include "kernel/select.h"
#include "kernel/plain.inc"
#if TUNED
#include "kernel/lanes.h"
#include "kernel/tuned.inc"
#include "kernel/tuned_reflect.inc"
#endif
#if TILED
#include "kernel/tuned_block.inc"
#endif
#include "kernel/kernels.inc"

#include "scale.inc"
#include "reflector.inc"
#include "rotation.inc"
#include "twofold.inc"

#include "elimination.inc"
#include "qr.inc"
#include "condition.inc"
#include "pivoted_qr.inc"
#include "bidiagonal.inc"
#include "golub_kahan.inc"
#include "smallest_pair.inc"
#include "triangle.inc"

#include "ls.inc"
#include "tls.inc"
#include "generic_tls.inc"

#include "native/arguments.inc"
#include "native/condense.inc"
#include "native/ls.inc"
#include "native/tls.inc"
#include "native/mixed_tls.inc"
#include "native/factorizations.inc"
#include "native/factors.inc"
#include "native/subspaces.inc"
#include "native/refine.inc"
#include "native/covariance.inc"
#include "native/stream.inc"
#include "native/stream_solve.inc"
#include "classic/arguments.inc"
#include "classic/mb02qd.inc"
#include "classic/mb02md.inc"
#if defined(ORTHOFIT_FORTRAN) && PRECISION == 64
#include "classic/fortran.inc"
#endif
