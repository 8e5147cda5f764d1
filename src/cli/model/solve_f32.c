typedef float real;
#define NAMED(name) name##_f32
#include "solve_template.h"
