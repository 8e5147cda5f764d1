/* The fields of a golden vector; docs/vectors.md describes them.
 *
 * A compiled case is a list of reals: for each field its key, its length and its values, and then
 * KEY_END. An expected result has its tolerance and its line in the file before its values. */
typedef enum {
    KEY_END,
    KEY_SIZE,
    KEY_A,
    KEY_B,
    KEY_RELATIVE_THRESHOLD,
    KEY_ABSOLUTE_THRESHOLD,
    KEY_PINNED,
    KEY_FREE_ELEMENTS,
    KEY_GIVEN_RANK,
    KEY_TOLERANCE,
    KEY_NOISE_LEVEL,
    KEY_COLUMN_NOISE,
    KEY_SCALE_COLUMNS,
    KEY_REFINE,
    KEY_WEIGHTS,
    KEY_FORGET,
    KEY_MERGE_FROM,

    KEY_STATUS,
    KEY_RANK,
    KEY_X,
    KEY_X_NORMS,
    KEY_RESIDUAL_NORMS,
    KEY_PIVOTS,
    KEY_ESTIMATES,
    KEY_WARNINGS,
    KEY_SINGULAR_VALUES,
    KEY_CORRECTION_NORM,
    KEY_F_RCOND,
    KEY_DIAGONAL,
    KEY_PRODUCT,
    KEY_COVARIANCE_STATUS,
    KEY_COVARIANCE,
    KEY_STANDARD_ERRORS,
    KEY_PSEUDO_INVERSE,
    KEY_NULL_PROJECTOR,
    KEY_COUNT
} field_key;
