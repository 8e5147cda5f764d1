/* Which kernels this build gets. A build for size takes the plain forms, which are the small ones.
 * The vector extensions need GCC 8 or Clang 7 for the unrolling pragma. */
#ifndef ORTHOFIT_KERNEL_SELECT_H
#define ORTHOFIT_KERNEL_SELECT_H

#include "../base/real.h"
#include "orthofit.h"

#if defined(ORTHOFIT_PORTABLE) || defined(__OPTIMIZE_SIZE__) || defined(__AVR__)
#define TUNED 0
#elif defined(__clang__)
#define TUNED (__clang_major__ >= 7)
#elif defined(__GNUC__)
#define TUNED (__GNUC__ >= 8)
#else
#define TUNED 0
#endif

/* Whether to spend flash on ways around work that a call does not need. */
#define SHORTCUTS TUNED

/* 0 means scalar registers. */
#if !TUNED
#define VECTOR_BYTES 0
#elif defined(__AVX512F__)
#define VECTOR_BYTES 64
#elif defined(__AVX__)
#define VECTOR_BYTES 32
#elif defined(__SSE2__) || (defined(__aarch64__) && defined(__ARM_NEON))
#define VECTOR_BYTES 16
#elif defined(__ARM_FEATURE_MVE) && __ARM_FEATURE_MVE & 2 && PRECISION == 32 /* Helium */
#define VECTOR_BYTES 16
#else
#define VECTOR_BYTES 0
#endif

#if VECTOR_BYTES
#define LANES ((size_t)VECTOR_BYTES / (PRECISION / 8))
#else
#define LANES ((size_t)1)
#endif

#if VECTOR_BYTES == 64 || defined(__aarch64__)
#define VECTOR_REGISTERS 32
#else
#define VECTOR_REGISTERS 16
#endif

/* The blocked factorization is for machines with vectors and caches. */
#define TILED (VECTOR_BYTES > 0 && ORTHOFIT_PAD_ > 0)

/* Helium's arithmetic takes subnormal numbers for zero. */
#if defined(__ARM_FEATURE_MVE)
#define LANES_FLUSH 1
#else
#define LANES_FLUSH 0
#endif

/* The most terms that one running sum takes. Its error can grow by a rounding for each term, and
 * does so on a constant column, so longer sums are split. */
#define LONGEST_SUM (256 * LANES)

#endif
