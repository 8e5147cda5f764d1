#include "orthofit.h"

const char *orthofit_status_text(orthofit_status status)
{
    switch (status) {
    case ORTHOFIT_OK:
        return "solved";
    case ORTHOFIT_BAD_ARGUMENT:
        return "a pointer, size or option is not valid";
    case ORTHOFIT_SHORT_WORKSPACE:
        return "the workspace is too short";
    case ORTHOFIT_NOT_FINITE:
        return "the input holds NaN or infinity";
    case ORTHOFIT_NO_CONVERGENCE:
        return "the singular value iteration did not converge";
    case ORTHOFIT_OVERFLOW:
        return "the result overflows this precision";
    case ORTHOFIT_RANK_DEFICIENT:
        return "the data do not determine every coefficient";
    case ORTHOFIT_NO_DEGREES_OF_FREEDOM:
        return "there are no more rows than coefficients";
    case ORTHOFIT_BAD_BYTES:
        return "the bytes are damaged, or not a saved stream of this shape and precision";
    case ORTHOFIT_STEP_LIMIT:
        return "the steps ran out before the minimum was reached";
    case ORTHOFIT_NO_PROGRESS:
        return "no step lowers the residual, though this is not a minimum";
    default:
        return "unknown status";
    }
}
