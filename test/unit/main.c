#include "harness.h"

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
void argument_tests(void);
void extreme_tests(void);
void saved_stream_tests(void);

int main(int argc, char **argv)
{
    ls_tests();
    tls_tests();
    factorization_tests();
    classic_tests();
    refusal_tests();
    mixed_tls_tests();
    factors_tests();
    stream_tests();
    tall_tests();
    sensor_log_tests();
    hard_input_tests();
    stream_life_tests();
    fit_tests();
    uneven_weight_tests();
    polynomial_tests();
    bounded_tests();
    argument_tests();
    extreme_tests();
    saved_stream_tests();
    return finish_tests(argc > 0 ? argv[0] : "unit");
}
