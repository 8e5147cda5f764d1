#include "options.h"
#include "orthofit.h"
#include "support.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const command_names[] = {"ls", "tls", "curve", "plane", "mb02qd", "mb02md"};

enum {
    FOR_LS = 1 << LS,
    FOR_TLS = 1 << TLS,
    FOR_CURVE = 1 << CURVE,
    FOR_PLANE = 1 << PLANE,
    FOR_LINEAR = FOR_LS | FOR_TLS,
    FOR_TABLES = FOR_LINEAR | FOR_CURVE | FOR_PLANE,
    FOR_ALL = FOR_TABLES | 1 << MB02QD | 1 << MB02MD
};

static const struct {
    const char *name, *value; /* "" if it takes none */
    unsigned commands;
    const char *help;
} flags[FLAG_COUNT] = {
    [RHS] = {"--rhs", "COLS", FOR_LINEAR | FOR_CURVE, "the columns of B (default: the last)"},
    [USE] = {"--use", "COLS", FOR_LINEAR | FOR_PLANE, "the columns of A (default: all the others)"},
    [RANGE] = {"--range", "COL=LOW:HIGH", FOR_TABLES,
               "keep these rows; may be repeated, or lack an end"},
    [MODEL] = {"--model", "FORMULA", FOR_CURVE,
               "of columns and parameters, with + - * / ^ and math.h"},
    [START] = {"--start", "NAME=X,...", FOR_CURVE, "the parameters, and a first guess of each"},
    [ZERO] = {"--zero", "", FOR_CURVE, "fit the model to zero, as for a sphere"},
    [OUTLIER_SCALE] = {"--outlier-scale", "X", FOR_CURVE,
                       "residuals beyond X count by size, not by square"},
    [INTERCEPT] = {"--intercept", "", FOR_LINEAR, "add a constant term, first, and free of noise"},
    [POLY] = {"--poly", "D", FOR_LINEAR, "fit powers 0 to D of the one column of A"},
    [ROBUST] = {"--robust", "", FOR_LS, "leave out bad readings; with --intercept or --poly"},
    [SKIP] = {"--skip", "N", FOR_TABLES, "pass over the first N lines"},
    [HEADER] = {"--header", "", FOR_TABLES, "the first row holds names, whatever it looks like"},
    [SEPARATOR] = {"--separator", "NAME", FOR_TABLES,
                   "comma, semicolon, tab or space (default: found)"},
    [COMMA] = {"--comma", "MEANING", FOR_TABLES, "of a comma in a number: decimal or thousands"},
    [DATES] = {"--dates", "ORDER", FOR_TABLES, "of 01/02/03: dmy, mdy or ymd (default: found)"},
    [HEX] = {"--hex", "COLS", FOR_TABLES, "columns in hexadecimal with no 0x"},
    [AFTER] = {"--after", "TEXT", FOR_TABLES, "read only the lines with TEXT, from there on"},
    [SKIP_BAD_ROWS] = {"--skip-bad-rows", "", FOR_TABLES,
                       "pass over rows that cannot be read, and count them"},
    [LOWER] = {"--lower", "LIST", FOR_LS | FOR_CURVE,
               "a bound for each term, or one for all but the intercept"},
    [UPPER] = {"--upper", "LIST", FOR_LS | FOR_CURVE, "likewise; inf and -inf are allowed"},
    [RIDGE] = {"--ridge", "X", FOR_LS, "add X times each squared coefficient but the intercept"},
    [NOISE] = {"--noise", "X", FOR_LS | FOR_CURVE,
               "B's known standard deviation, for the standard errors"},
    [RELATIVE_THRESHOLD] = {"--relative-threshold", "X", FOR_LS,
                            "drop singular values below X times the largest"},
    [ABSOLUTE_THRESHOLD] = {"--absolute-threshold", "X", FOR_LS, "drop singular values below X"},
    [PIN] = {"--pin", "COLS", FOR_LS, "take these first; 'intercept' is allowed"},
    [FREE_ELEMENTS] = {"--free-elements", "LIST", FOR_LS,
                       "n - rank null-space steps for each column of B"},
    [SCALE_COLUMNS] = {"--scale-columns", "", FOR_LS,
                       "keep a column's unit from deciding the rank"},
    [REFINE] = {"--refine", "", FOR_LS, "refine the solution in twice the precision"},
    [RANK] = {"--rank", "R", FOR_TLS, "use this rank instead of finding it"},
    [TOLERANCE] = {"--tolerance", "X", FOR_TLS, "drop singular values below X times the largest"},
    [NOISE_LEVEL] = {"--noise-level", "X", FOR_TLS,
                     "the standard deviation of each element's noise"},
    [EXACT] = {"--exact", "COLS", FOR_TLS, "columns of A that carry no noise"},
    [COLUMN_NOISE] = {"--column-noise", "LIST", FOR_TLS,
                      "the noise of each column of A, then of B"},
    [STREAM] = {"--stream", "", FOR_LINEAR, "take the rows one at a time, in fixed memory"},
    [WEIGHTS] = {"--weights", "COL", FOR_LINEAR | FOR_CURVE,
                 "weigh each squared residual; ls and tls then stream"},
    [FORGET] = {"--forget", "X", FOR_LINEAR, "stream, with older weights times X at each row"},
    [F32] = {"--f32", "", FOR_ALL, "solve in float"},
    [JSON] = {"--json", "", FOR_ALL, "print JSON"},
    [COMPARE] = {"--compare", "", FOR_TABLES, "say how many digits float keeps"},
    [RESIDUALS] = {"--residuals", "OUT", FOR_TABLES, "write fitted values and residuals as CSV"},
    [PLOT] = {"--plot", "OUT", FOR_TABLES, "draw the data, the fit and the residuals as SVG"},
    [EMIT_C] = {"--emit-c", "OUT", FOR_TABLES, "write the fit as a C function"},
    [EMIT_VECTOR] = {"--emit-vector", "OUT", FOR_LINEAR,
                     "write the problem and answer as a golden vector"}};

const char *command_name(command c)
{
    return command_names[c];
}

const char *flag_name(flag f)
{
    return flags[f].name;
}

/* Unless they are all. */
static void print_commands(unsigned commands)
{
    for (command c = LS; c <= PLANE && commands != FOR_TABLES; c++) {
        if (commands & 1U << c) {
            printf("%s%s ", command_names[c], commands >> c > 1 ? "," : ":");
        }
    }
}

static void print_help(void)
{
    puts("Usage: orthofit ls [options] FILE      least squares, A X = B, on a table of numbers\n"
         "       orthofit tls [options] FILE     total least squares: A is noisy too\n"
         "       orthofit curve [options] FILE   a nonlinear model, from --model and --start\n"
         "       orthofit plane [options] FILE   the line or plane nearest to the points\n"
         "       orthofit mb02qd|mb02md FILE     SLICOT's example data in, its results layout out\n"
         "       orthofit --help | --version\n\n"
         "FILE may be - for standard input, and OUT - for standard output in place of the report.\n"
         "COLS are names, numbers from 1 or ranges, as in time,3,5-8. A LIST has commas too.\n"
         "The column `row` is the number of the row, from 0.\n");
    for (size_t f = 0; f < FLAG_COUNT; f++) {
        printf("  %s %-*s ", flags[f].name, 22 - (int)strlen(flags[f].name), flags[f].value);
        print_commands(flags[f].commands & FOR_TABLES);
        puts(flags[f].help);
    }
    puts("\nExamples:\n"
         "  orthofit ls --intercept --rhs force --use strain,temperature log.csv\n"
         "  orthofit ls --poly 3 --after cal: --skip-bad-rows --plot fit.svg --emit-c fit.c "
         "serial.log\n"
         "  orthofit ls --intercept --robust --range time=60: battery.csv\n"
         "  orthofit curve --model 'a + b*exp(-t/tau)' --start a=1,b=-1,tau=3 step.csv\n"
         "  orthofit tls --intercept --column-noise 0.1,0.3 points.csv\n"
         "  orthofit ls --intercept --compare --emit-vector my.vec log.csv\n\n"
         "Exit status: 0 solved, 1 bad data or no solution, 2 bad usage.");
}

static void answer_question(const char *argument)
{
    if (strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0) {
        print_help();
        exit(EXIT_SUCCESS);
    }
    if (strcmp(argument, "--version") == 0) {
        puts("orthofit " ORTHOFIT_VERSION);
        exit(EXIT_SUCCESS);
    }
}

static command find_command(const char *name)
{
    for (command c = LS; c <= MB02MD; c++) {
        if (strcmp(name, command_names[c]) == 0) {
            return c;
        }
    }
    fail(BAD_USAGE, "'%s' is not a command: start with ls, tls, curve, plane, mb02qd or mb02md",
         name);
}

/* Takes --name, --name VALUE or --name=VALUE, and returns how many arguments that was. */
static int take_flag(options *o, char **arguments)
{
    const char *const word = arguments[0];
    const size_t len = strcspn(word, "=");
    size_t f = 0;
    while (f < FLAG_COUNT &&
           (strlen(flags[f].name) != len || strncmp(word, flags[f].name, len) != 0)) {
        f++;
    }
    if (f == FLAG_COUNT || !(flags[f].commands & 1U << o->command)) {
        fail(BAD_USAGE, "'%s' is not an option of %s", word, command_names[o->command]);
    }
    const bool takes_next = flags[f].value[0] && !word[len];
    const bool is_repeated = o->given[f] && f != RANGE;
    if (is_repeated || (!flags[f].value[0] && word[len])) {
        fail(BAD_USAGE, "%s %s", flags[f].name, is_repeated ? "is given twice" : "takes no value");
    }
    o->given[f] = takes_next ? arguments[1] : word + len + (word[len] == '=');
    if (flags[f].value[0] && (!o->given[f] || !o->given[f][0] ||
                              (takes_next && f != AFTER && strncmp(o->given[f], "--", 2) == 0))) {
        fail(BAD_USAGE, "%s needs a value: %s", flags[f].name, flags[f].value);
    }
    if (f == RANGE && o->range_count == MOST_RANGES) {
        fail(BAD_USAGE, "--range is given more than %d times", MOST_RANGES);
    }
    if (f == RANGE) {
        o->ranges[o->range_count++] = o->given[f];
    }
    return 1 + takes_next;
}

/* Returns a flag that is given and does not go with f, or FLAG_COUNT. */
static flag find_conflict(const options *o, flag f)
{
#define SET(f) ((uint64_t)1 << (f))
    const uint64_t streams = SET(STREAM) | SET(WEIGHTS) | SET(FORGET);
    const uint64_t factors = SET(SCALE_COLUMNS) | SET(REFINE);
    const uint64_t ranks =
        SET(RELATIVE_THRESHOLD) | SET(ABSOLUTE_THRESHOLD) | SET(PIN) | SET(FREE_ELEMENTS);
    const uint64_t fits = SET(RIDGE) | SET(NOISE);
    const uint64_t pairs[][2] = {{SET(TOLERANCE), SET(NOISE_LEVEL)},
                                 {SET(FREE_ELEMENTS), SET(REFINE)},
                                 {streams, factors},
                                 {fits, factors | ranks},
                                 {SET(ROBUST), streams | SET(RIDGE) | SET(LOWER) | SET(UPPER)},
                                 {SET(LOWER) | SET(UPPER), streams | factors | ranks | fits}};
    for (flag other = RHS; other < FLAG_COUNT && o->command != CURVE; other++) {
        for (size_t i = 0; o->given[other] && i < sizeof pairs / sizeof *pairs; i++) {
            if ((pairs[i][0] & SET(f) && pairs[i][1] & SET(other)) ||
                (pairs[i][1] & SET(f) && pairs[i][0] & SET(other))) {
                return other;
            }
        }
    }
    return FLAG_COUNT;
}

bool may_add(const options *o, flag f)
{
    return !o->given[f] && flags[f].commands & 1U << o->command &&
           find_conflict(o, f) == FLAG_COUNT;
}

static void refuse_conflicts(const options *o)
{
    if (o->given[ZERO] && o->given[RHS]) {
        fail(BAD_USAGE, "--zero does not go with --rhs");
    }
    if (o->given[ROBUST] && !o->given[INTERCEPT] && !o->given[POLY]) {
        fail(BAD_USAGE, "--robust needs --intercept or --poly");
    }
    for (flag f = RHS; f < FLAG_COUNT; f++) {
        if (o->given[f] && find_conflict(o, f) != FLAG_COUNT) {
            fail(BAD_USAGE, "%s does not go with %s", flag_name(f), flag_name(find_conflict(o, f)));
        }
        for (flag other = RESIDUALS; o->given[f] && other < f; other++) {
            if (o->given[other] && strcmp(o->given[f], o->given[other]) == 0) {
                fail(BAD_USAGE, "%s and %s need different files", flag_name(other), flag_name(f));
            }
        }
    }
}

options parse_options(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        answer_question(argv[i]);
    }
    if (argc < 2) {
        fail(BAD_USAGE, "a command and a file are needed");
    }
    options o = {.command = find_command(argv[1])};
    bool flags_ended = false;
    for (int i = 2; i < argc; i++) {
        if (!flags_ended && strcmp(argv[i], "--") == 0) {
            flags_ended = true;
        } else if (!flags_ended && argv[i][0] == '-' && argv[i][1]) {
            i += take_flag(&o, argv + i) - 1;
        } else if (o.path) {
            fail(BAD_USAGE, "one file at a time: '%s' and '%s'", o.path, argv[i]);
        } else {
            o.path = argv[i];
        }
    }
    if (!o.path) {
        fail(BAD_USAGE, "a file to read is needed, or - for standard input");
    }
    refuse_conflicts(&o);
    return o;
}

double number_in_flag(const options *o, flag f, span s)
{
    double value = 0;
    const number_kind kind = in_precision(parse_number(s, false, &value), &value, uses_float(o));
    const bool is_no_bound = (f == LOWER || f == UPPER) && kind == IS_NOT_FINITE && isinf(value);
    if (kind != IS_NUMBER && !is_no_bound) {
        fail(BAD_USAGE, "%s: '%.*s' %s", flag_name(f), (int)s.len, s.at, number_fault(kind));
    }
    return value;
}

double flag_number(const options *o, flag f, double most, double otherwise)
{
    const char *const given = o->given[f];
    const double value = given ? number_in_flag(o, f, span_of(given)) : otherwise;
    if (value < 0 || value > most) {
        fail(BAD_USAGE, "%s must lie between 0 and %g", flag_name(f), most);
    }
    return value;
}

size_t flag_count(const options *o, flag f, size_t most)
{
    const double value = flag_number(o, f, (double)most, 0);
    if (value != floor(value)) {
        fail(BAD_USAGE, "%s needs a whole number", flag_name(f));
    }
    return (size_t)value;
}

size_t flag_numbers(const options *o, flag f, double *values, size_t most)
{
    size_t count = 0;
    const char *list = o->given[f];
    do {
        const span s = {list + strspn(list, " "), strcspn(list + strspn(list, " "), ",")};
        if (count == most) {
            fail(BAD_USAGE, "%s has more than %zu values", flag_name(f), most);
        }
        values[count++] = number_in_flag(o, f, s);
        list = s.at + s.len;
    } while (*list++);
    return count;
}
