#include "harness.h"

/* Of the tests, only this file is compiled for each configuration of the library. */
#ifdef __AVR__
const bool has_fast_paths = false;
#else
const bool has_fast_paths = true;
#endif

void ls_tests(void);
void tls_tests(void);
void factorization_tests(void);
void classic_tests(void);
void refusal_tests(void);
void mixed_tls_tests(void);
void factors_tests(void);
void stream_tests(void);
void tall_tests(void);
void sensor_log_tests(void);
void hard_input_tests(void);
void stream_life_tests(void);
void fit_tests(void);
void uneven_weight_tests(void);
void polynomial_tests(void);
void bounded_tests(void);
void degenerate_bound_tests(void);
void argument_tests(void);
void extreme_tests(void);
void saved_stream_tests(void);
void allocation_tests(void);
void identity_tests(void);
void small_fit_tests(void);
void small_stream_tests(void);
void tracker_tests(void);
void robust_tests(void);
void nonlinear_tests(void);
void stall_tests(void);
void difference_tests(void);
void mgh_tests(void);
void soft_float_tests(void);
void plane_tests(void);

static const struct {
    const char *name;
    void (*run)(void);
} suites[] = {
    {"ls", ls_tests},
    {"tls", tls_tests},
    {"factorization", factorization_tests},
    {"classic", classic_tests},
    {"refusal", refusal_tests},
    {"mixed_tls", mixed_tls_tests},
    {"factors", factors_tests},
    {"stream", stream_tests},
    {"tall", tall_tests},
    {"sensor_log", sensor_log_tests},
    {"hard_input", hard_input_tests},
    {"stream_life", stream_life_tests},
    {"fit", fit_tests},
    {"uneven_weight", uneven_weight_tests},
    {"polynomial", polynomial_tests},
    {"bounded", bounded_tests},
    {"degenerate_bound", degenerate_bound_tests},
    {"argument", argument_tests},
    {"extreme", extreme_tests},
    {"saved_stream", saved_stream_tests},
    {"allocation", allocation_tests},
    {"identity", identity_tests},
    {"small_fit", small_fit_tests},
    {"small_stream", small_stream_tests},
    {"tracker", tracker_tests},
    {"robust", robust_tests},
    {"nonlinear", nonlinear_tests},
    {"stall", stall_tests},
    {"differences", difference_tests},
    {"mgh", mgh_tests},
    {"soft_float", soft_float_tests},
    {"plane", plane_tests},
};

/* Runs the suite that the argument names, or else all of them. */
int main(int argc, char **argv)
{
    for (size_t k = 0; k < COUNT(suites); k++) {
        if (argc < 2 || strcmp(argv[1], suites[k].name) == 0) {
            suites[k].run();
        }
    }
    return finish_tests(argc > 0 ? argv[0] : "unit");
}
