/* Which kernels this build gets. A build for size takes the plain forms, which are the small ones.
 * The vector extensions need GCC 8 or Clang 7 for the unrolling pragma. */
#if defined(ORTHOFIT_PORTABLE) || defined(__OPTIMIZE_SIZE__) || defined(__AVR__)
#define TUNED 0
#elif defined(__clang__)
#define TUNED (__clang_major__ >= 7)
#elif defined(__GNUC__)
#define TUNED (__GNUC__ >= 8)
#else
#define TUNED 0
#endif

/* 0 means scalar registers. */
#if !TUNED
#define VECTOR_BYTES 0
#elif defined(__AVX512F__)
#define VECTOR_BYTES 64
#elif defined(__AVX__)
#define VECTOR_BYTES 32
#elif defined(__SSE2__) || (defined(__aarch64__) && defined(__ARM_NEON))
#define VECTOR_BYTES 16
#else
#define VECTOR_BYTES 0
#endif

#if VECTOR_BYTES
#define LANES ((size_t)VECTOR_BYTES / (PRECISION / 8))
#else
#define LANES ((size_t)1)
#endif

/* The most terms that one running sum takes. Its error can grow by a rounding for each term, and
 * does so on a constant column, so longer sums are split. */
#define LONGEST_RUN (256 * LANES)
