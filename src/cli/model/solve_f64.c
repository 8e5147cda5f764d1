typedef double real;
#define NAMED(name) name##_f64
#include "solve_template.h"
