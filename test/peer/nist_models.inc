/* The function MODEL, for the type NUMBER: the models that the headers of NIST's files state. */
#include <tgmath.h>

#define IS(prefix) (strncmp(name, prefix, sizeof(prefix) - 1) == 0)

static NUMBER MODEL(const char *name, const NUMBER *b, NUMBER t,
                    NUMBER u) // NOLINT(readability-function-cognitive-complexity): a table
{
    const NUMBER turn = 2 * (real)PI * t;
    const NUMBER one = 1;
    // clang-format off
    return IS("Bennett")  ? b[0] * pow(b[1] + t, -1 / b[2])
         : IS("Chwirut")  ? exp(-b[0] * t) / (b[1] + b[2] * t)
         : IS("DanWood")  ? b[0] * pow(t, b[1])
         : IS("ENSO")     ? b[0] + b[1] * cos(turn / 12) + b[2] * sin(turn / 12) + b[4] * cos(turn / b[3]) +
                            b[5] * sin(turn / b[3]) + b[7] * cos(turn / b[6]) + b[8] * sin(turn / b[6])
         : IS("Eckerle")  ? b[0] / b[1] * exp(-(t - b[2]) * (t - b[2]) / (2 * b[1] * b[1]))
         : IS("Gauss")    ? b[0] * exp(-b[1] * t) + b[2] * exp(-(t - b[3]) * (t - b[3]) / (b[4] * b[4])) +
                            b[5] * exp(-(t - b[6]) * (t - b[6]) / (b[7] * b[7]))
         : IS("Kirby")    ? (b[0] + t * (b[1] + t * b[2])) / (1 + t * (b[3] + t * b[4]))
         : IS("Lanczos")  ? b[0] * exp(-b[1] * t) + b[2] * exp(-b[3] * t) + b[4] * exp(-b[5] * t)
         : IS("MGH09")    ? b[0] * t * (t + b[1]) / (t * (t + b[2]) + b[3])
         : IS("MGH10")    ? b[0] * exp(b[1] / (t + b[2]))
         : IS("MGH17")    ? b[0] + b[1] * exp(-t * b[3]) + b[2] * exp(-t * b[4])
         : IS("Misra1b")  ? b[0] * (1 - pow(1 + b[1] * t / 2, -2 * one))
         : IS("Misra1c")  ? b[0] * (1 - 1 / sqrt(1 + 2 * b[1] * t))
         : IS("Misra1d")  ? b[0] * b[1] * t / (1 + b[1] * t)
         : IS("Nelson")   ? b[0] - b[1] * t * exp(-b[2] * u)
         : IS("Rat42")    ? b[0] / (1 + exp(b[1] - b[2] * t))
         : IS("Rat43")    ? b[0] / pow(1 + exp(b[1] - b[2] * t), 1 / b[3])
         : IS("Roszman")  ? b[0] - b[1] * t - atan(b[2] / (t - b[3])) / (real)PI
         : IS("Hahn") || IS("Thurber")
                          ? (b[0] + t * (b[1] + t * (b[2] + t * b[3]))) / (1 + t * (b[4] + t * (b[5] + t * b[6])))
         : /* BoxBOD and Misra1a */ b[0] * (1 - exp(-b[1] * t));
    // clang-format on
}
