/* Reads golden-vector files, and refuses what the self-test could not run or would not check. */
#include "vector_file.h"
#include "../../src/cli/support.h"
#include "../../src/cli/read/text.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NEWEST_FORMAT 4        /* each format adds words to the last, and changes none */
#define MOST_VALUES 16000000.0 /* a float must count them exactly */

const char *const solver_names[] = {
    "ls",         "factors",   "stream-ls",      "mb02qd",       "qr",       "inverse",
    "tls",        "mixed-tls", "stream-tls",     "mb02md",       "svd",      "fit",
    "stream-fit", "polyfit",   "bounded",        "small-fit",    "line-fit", "robust-fit",
    "ranges",     "plane",     "tls-covariance", "small-stream", NULL};

/* Sets of solvers, in that order. */
enum {
    LS = 1,
    FACTORS = 2,
    STREAM_LS = 4,
    MB02QD = 8,
    QR = 16,
    INVERSE = 32,
    TLS = 64,
    MIXED_TLS = 128,
    STREAM_TLS = 256,
    MB02MD = 512,
    SVD = 1024,
    FIT = 2048,
    STREAM_FIT = 4096,
    POLYFIT = 8192,
    BOUNDED = 16384,
    SMALL_FIT = 1 << 15,
    LINE_FIT = 1 << 16,
    ROBUST_FIT = 1 << 17,
    RANGES = 1 << 18,
    PLANE = 1 << 19,
    TLS_COVARIANCE = 1 << 20,
    SMALL_STREAM = 1 << 21,
    WITH_INTERCEPT = SMALL_FIT | LINE_FIT | ROBUST_FIT,
    ONE_SIDED = POLYFIT | BOUNDED | WITH_INTERCEPT | RANGES | TLS_COVARIANCE | SMALL_STREAM,
    UNCERTAIN = FACTORS | STREAM_LS | FIT | STREAM_FIT | RANGES | TLS_COVARIANCE,
    ANY_FIT = FIT | STREAM_FIT | POLYFIT,
    ANY_STREAM = STREAM_LS | STREAM_TLS | STREAM_FIT,
    ANY_LS = LS | FACTORS | STREAM_LS | MB02QD,
    ANY_QR = ANY_LS | QR | INVERSE,
    ANY_TLS = TLS | MIXED_TLS | STREAM_TLS | MB02MD,
    ANY = ANY_QR | ANY_TLS | SVD | ANY_FIT | ONE_SIDED | PLANE
};

/* A shape is a product of letters: m, n, l, c = n + l, p = min(m, n), s = min(m, c), 3, and u,
 * which is n and an intercept; * is any. */
static const struct {
    const char *name, *shape;
    unsigned solvers;
} known[KEY_COUNT] = {
    [KEY_END] = {"", "", 0},
    [KEY_SIZE] = {"size", "3", ANY},
    [KEY_A] = {"a", "mn", ANY},
    [KEY_B] = {"b", "ml", ANY},
    [KEY_RELATIVE_THRESHOLD] = {"relative-threshold", "", ANY_QR},
    [KEY_ABSOLUTE_THRESHOLD] = {"absolute-threshold", "", ANY_QR},
    [KEY_PINNED] = {"pinned", "n", ANY_QR},
    [KEY_FREE_ELEMENTS] = {"free-elements", "ln", ANY_LS},
    [KEY_GIVEN_RANK] = {"given-rank", "", ANY_TLS},
    [KEY_TOLERANCE] = {"tolerance", "", ANY_TLS},
    [KEY_NOISE_LEVEL] = {"noise-level", "", ANY_TLS},
    [KEY_COLUMN_NOISE] = {"column-noise", "c", MIXED_TLS | STREAM_TLS | TLS_COVARIANCE},
    [KEY_SCALE_COLUMNS] = {"scale-columns", "", FACTORS | INVERSE},
    [KEY_REFINE] = {"refine", "", FACTORS},
    [KEY_WEIGHTS] = {"weights", "m", ANY_STREAM | ANY_FIT | SMALL_FIT | SMALL_STREAM},
    [KEY_FORGET] = {"forget", "", ANY_STREAM | SMALL_STREAM},
    [KEY_MERGE_FROM] = {"merge-from", "", ANY_STREAM},
    [KEY_INTERCEPT] = {"intercept", "", FIT | WITH_INTERCEPT | SMALL_STREAM},
    [KEY_NOISE] = {"noise", "", ANY_FIT | ROBUST_FIT | RANGES},
    [KEY_PRIOR] = {"prior", "lu", FIT | STREAM_FIT},
    [KEY_PRIOR_WEIGHTS] = {"prior-weights", "u", FIT | STREAM_FIT},
    [KEY_DEGREE] = {"degree", "", POLYFIT},
    [KEY_LOWER] = {"lower", "n", BOUNDED | RANGES},
    [KEY_UPPER] = {"upper", "n", BOUNDED | RANGES},
    [KEY_START] = {"start", "n", BOUNDED | RANGES},
    [KEY_DIFFERENCES] = {"differences", "", RANGES},
    [KEY_OUTLIER_SCALE] = {"outlier-scale", "", RANGES},
    [KEY_STATUS] = {"status", "", ANY},
    [KEY_RANK] = {"rank", "", ANY_QR | ANY_TLS},
    [KEY_X] = {"x", "lu",
               ANY_LS | ANY_TLS | FIT | STREAM_FIT | BOUNDED | WITH_INTERCEPT | RANGES |
                   SMALL_STREAM},
    [KEY_X_NORMS] = {"x-norms", "l", ANY_LS | ANY_TLS},
    [KEY_RESIDUAL_NORMS] = {"residual-norms", "l", (ANY_LS & ~MB02QD) | BOUNDED},
    [KEY_PIVOTS] = {"pivots", "*", ANY_QR},
    [KEY_ESTIMATES] = {"estimates", "3", ANY_QR},
    [KEY_WARNINGS] = {"warnings", "", ANY_TLS},
    [KEY_SINGULAR_VALUES] = {"singular-values", "s", ANY_TLS | SVD},
    [KEY_CORRECTION_NORM] = {"correction-norm", "", ANY_TLS & ~MB02MD},
    [KEY_F_RCOND] = {"f-rcond", "", ANY_TLS},
    [KEY_DIAGONAL] = {"diagonal", "p", QR},
    [KEY_PRODUCT] = {"product", "mn", QR | SVD},
    [KEY_COVARIANCE_STATUS] = {"covariance-status", "", FACTORS | STREAM_LS},
    [KEY_COVARIANCE] = {"covariance", "uu", UNCERTAIN},
    [KEY_STANDARD_ERRORS] = {"standard-errors", "lu", UNCERTAIN | SMALL_STREAM},
    [KEY_PSEUDO_INVERSE] = {"pseudo-inverse", "mn", INVERSE},
    [KEY_NULL_PROJECTOR] = {"null-projector", "nn", INVERSE},
    [KEY_RMS_RESIDUAL] = {"rms-residual", "", ANY_FIT | RANGES | PLANE},
    [KEY_R_SQUARED] = {"r-squared", "", ANY_FIT},
    [KEY_FITTED] = {"fitted", "m", POLYFIT | SMALL_STREAM},
    [KEY_ACTIVE] = {"active", "n", BOUNDED},
    [KEY_KEPT] = {"kept", "m", ROBUST_FIT},
    [KEY_DEVIATION] = {"deviation", "", ROBUST_FIT | SMALL_STREAM},
    [KEY_CENTRE] = {"centre", "n", PLANE},
    [KEY_NORMAL] = {"normal", "n", PLANE},
    [KEY_TILT_ERROR] = {"tilt-error", "", PLANE},
    [KEY_LEVERAGES] = {"leverages", "m", SMALL_STREAM}};

typedef struct {
    const char *path, *next;
    long line;            /* of `word` */
    char word[NAME_SIZE]; /* empty at the end of the file */
} reader;

static NEVER_RETURNS void refuse(const reader *r, long line, const char *subject, const char *cause)
{
    fail(BAD_DATA, "%s:%ld: '%s' %s", r->path, line, subject, cause);
}

static void require(const reader *r, bool holds, const char *cause)
{
    if (!holds) {
        refuse(r, r->line, r->word, r->word[0] ? cause : "(the end of the file) comes too soon");
    }
}

static void next_word(reader *r)
{
    while (*r->next && strchr(" \t\n#", *r->next)) {
        r->line += *r->next == '\n';
        r->next += *r->next == '#' ? strcspn(r->next, "\n") : 1;
    }
    const size_t len = strcspn(r->next, " \t\n#");
    snprintf(r->word, NAME_SIZE, "%.*s", (int)len, r->next);
    require(r, len < NAME_SIZE, "is too long");
    r->next += len;
}

static bool accept(reader *r, const char *word)
{
    const bool found = strcmp(r->word, word) == 0;
    if (found) {
        next_word(r);
    }
    return found;
}

/* Only `inf` may stand for infinity: a number that overflows is refused. */
static bool accept_number(reader *r, double *value)
{
    char *end;
    *value = strtod(r->word, &end);
    if (end == r->word || *end) {
        return false;
    }
    require(r, !isinf(*value) || strpbrk(r->word, "iI"), "is too large for a double");
    next_word(r);
    return true;
}

static double read_magnitude(reader *r)
{
    double value;
    require(r, accept_number(r, &value), "is not a number");
    require(r, isfinite(value) && value >= 0, "follows a tolerance that is negative or not finite");
    return value;
}

static void read_values(reader *r, vector_field *f)
{
    size_t room = 0;
    for (double value; accept_number(r, &value); f->values[f->count++] = value) {
        require(r, (double)f->count < MOST_VALUES, "is one value too many");
        if (f->count == room) {
            room = 2 * room + 16;
            f->values = reallocate(f->values, room * sizeof *f->values);
        }
    }
}

static void read_field(reader *r, vector_case *c)
{
    const bool expected = accept(r, "expect");
    size_t key = expected ? KEY_STATUS : KEY_SIZE;
    const size_t end = expected ? KEY_COUNT : KEY_STATUS;
    while (key < end && strcmp(r->word, known[key].name) != 0) {
        key++;
    }
    require(r, key < end, expected ? "is not a known result" : "is not a number or a known field");
    vector_field *const f = &c->fields[key];
    require(r, f->line == 0, "is given twice");
    f->line = r->line;
    next_word(r);
    if (expected && accept(r, "within")) {
        f->tolerance = read_magnitude(r);
        require(r, accept(r, "of"), "should be 'of'");
        f->scale = read_magnitude(r);
    }
    read_values(r, f);
}

/* One or more of the names, as bits. */
static unsigned read_set(reader *r, const char *const *names)
{
    unsigned set = 0;
    for (size_t i = 0; names[i];) {
        const bool found = accept(r, names[i]);
        set |= (unsigned)found << i;
        i = found ? 0 : i + 1;
    }
    require(r, set != 0, "is not one of the choices");
    return set;
}

static double shape_count(const char *shape, const vector_case *c)
{
    const double *const size = c->fields[KEY_SIZE].values;
    const vector_field *const intercept = &c->fields[KEY_INTERCEPT];
    const double m = size[0];
    const double n = size[1];
    const double l = size[2];
    const double by_letter[] = {
        m,
        n,
        l,
        n + l,
        fmin(m, n),
        fmin(m, n + l),
        3,
        n + (c->solvers & WITH_INTERCEPT || (intercept->count > 0 && intercept->values[0] != 0))};
    static const char letters[] = "mnlcps3u";
    double count = 1;
    for (; *shape; shape++) {
        count *= by_letter[strchr(letters, *shape) - letters];
    }
    return count;
}

static bool are_whole(const vector_field *f, double most)
{
    for (size_t i = 0; i < f->count; i++) {
        if (!(f->values[i] >= 0 && f->values[i] <= most) || f->values[i] != floor(f->values[i])) {
            return false;
        }
    }
    return true;
}

static bool is_in_range(const vector_case *c, size_t key)
{
    const vector_field *const f = &c->fields[key];
    const double most = c->precisions & IN_F32 ? FLT_MAX : DBL_MAX;
    for (size_t i = 0; i < f->count; i++) {
        if (isfinite(f->values[i]) ? fabs(f->values[i]) > most : key >= KEY_STATUS) {
            return false;
        }
    }
    return f->tolerance * (c->precisions & IN_F32 ? FLT_EPSILON : DBL_EPSILON) * f->scale <= most;
}

/* An option must suit every solver of the case, and an expectation at least one. */
static const char *fault_in_field(const vector_case *c, size_t key)
{
    const vector_field *const f = &c->fields[key];
    const double *const size = c->fields[KEY_SIZE].values;
    if (key >= KEY_STATUS ? !(c->solvers & known[key].solvers)
                          : (c->solvers & ~known[key].solvers) != 0) {
        return "does not go with this solver";
    }
    if (known[key].shape[0] != '*' && (double)f->count != shape_count(known[key].shape, c)) {
        return "has the wrong number of values for this size";
    }
    if ((key == KEY_GIVEN_RANK || key == KEY_RANK || key == KEY_MERGE_FROM) &&
        !are_whole(f, size[0])) {
        return "is not a whole number up to the number of rows";
    }
    if (key == KEY_DEGREE && !are_whole(f, 15)) {
        return "is not a whole number up to 15";
    }
    return is_in_range(c, key) ? NULL : "holds a number beyond the range of its precision";
}

static void check_case(const reader *r, vector_case *c, long line)
{
    const vector_field *const size = &c->fields[KEY_SIZE];
    bool expects = false;
    if (!c->solvers || size->count != 3 || !are_whole(size, MOST_VALUES)) {
        refuse(r, line, c->name, "needs a solver, and a size of three whole numbers");
    }
    if (c->solvers & (QR | SVD | INVERSE | PLANE) && size->values[2] != 0) {
        refuse(r, size->line, "size", "must end in 0 for this solver");
    }
    if ((c->solvers & ONE_SIDED && size->values[2] != 1) ||
        (c->solvers & (POLYFIT | LINE_FIT) && size->values[1] != 1)) {
        refuse(r, size->line, "size",
               "must end in 1 for this solver, and in 1 1 for polyfit and line-fit");
    }
    for (size_t key = KEY_A; key < KEY_COUNT; key++) {
        vector_field *const f = &c->fields[key];
        f->line =
            f->line == 0 && key <= KEY_B ? line : f->line; /* an empty matrix may be left out */
        const char *const fault = f->line ? fault_in_field(c, key) : NULL;
        if (fault) {
            refuse(r, f->line, known[key].name, fault);
        }
        expects = expects || (f->line && key >= KEY_STATUS);
    }
    if (!expects) {
        refuse(r, line, c->name, "expects nothing");
    }
}

static vector_case *read_case(reader *r)
{
    static const char *const precision_names[] = {"f32", "f64", NULL};
    static const char *const flag_names[] = {"quick", "subnormal", NULL};
    const long line = r->line;
    require(r, accept(r, "case"), "should be 'case'");
    require(r, r->word[0], "");
    vector_case *const c = allocate(1, sizeof *c);
    c->precisions = IN_F32 | IN_F64;
    memcpy(c->name, r->word, NAME_SIZE);
    for (next_word(r); !accept(r, "end");) {
        if (accept(r, "solver")) {
            c->solvers = read_set(r, solver_names);
        } else if (accept(r, "precision")) {
            c->precisions = read_set(r, precision_names);
        } else if (accept(r, "flags")) {
            c->flags = read_set(r, flag_names);
        } else {
            read_field(r, c);
        }
    }
    check_case(r, c, line);
    return c;
}

/* Files may be joined end to end, so a header can come before any case. */
static bool accept_header(reader *r)
{
    double version;
    if (!accept(r, "orthofit-vectors")) {
        return false;
    }
    const reader before = *r;
    require(&before,
            accept_number(r, &version) && version >= 1 && version <= NEWEST_FORMAT &&
                version == floor(version),
            "is not a format version that this release knows");
    return true;
}

vector_case **read_vectors(const char *path, vector_case **end)
{
    const text source = read_text(path);
    reader r = {source.name, source.bytes, 1, ""};
    next_word(&r);
    require(&r, accept_header(&r), "should be 'orthofit-vectors'");
    do {
        accept_header(&r);
        *end = read_case(&r);
        end = &(*end)->next;
    } while (r.word[0]);
    free(source.bytes);
    return end;
}

void free_vectors(vector_case *first)
{
    while (first) {
        vector_case *const next = first->next;
        for (size_t key = 0; key < KEY_COUNT; key++) {
            free(first->fields[key].values);
        }
        free(first);
        first = next;
    }
}
