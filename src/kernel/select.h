/* What differs between builds. */
#ifndef ORTHOFIT_KERNEL_SELECT_H
#define ORTHOFIT_KERNEL_SELECT_H

#include "../base/real.h"
#include "orthofit.h"

/* Whether each operation is a call of software floating point. */
#if defined(__AVR__) || defined(__SOFTFP__) || defined(__XTENSA_SOFT_FLOAT__) ||                   \
    (defined(__riscv) && !defined(__riscv_flen))
#define HAS_SOFT_FLOAT 1
#else
#define HAS_SOFT_FLOAT 0
#endif

/* Whether products are worked out in 32-bit integers. */
#if HAS_SOFT_FLOAT && PRECISION == 32 && !defined(__AVR__) && !defined(ORTHOFIT_PORTABLE)
#define IN_INTEGERS 1
#else
#define IN_INTEGERS 0
#endif

/* Whether the inner loops are written out, eight elements at a time. With software floating point,
 * or where nothing is optimized, that costs much flash and gains little. */
#if HAS_SOFT_FLOAT || (defined(__GNUC__) && !defined(__OPTIMIZE__))
#define UNROLLS 0
#else
#define UNROLLS 1
#endif

/* A build for size takes the plain kernels, which are the small ones. The tuned ones need GCC 8 or
 * Clang 7 for the unrolling pragma. */
#if !UNROLLS || defined(ORTHOFIT_PORTABLE) || defined(__OPTIMIZE_SIZE__) || !defined(__OPTIMIZE__)
#define TUNED 0
#elif defined(__clang__)
#define TUNED (__clang_major__ >= 7)
#elif defined(__GNUC__)
#define TUNED (__GNUC__ >= 8)
#else
#define TUNED 0
#endif

/* 0 means scalar registers. Under x87 evaluation scalars are wider than the lanes, and the two do
 * not mix. */
#if !TUNED || FLT_EVAL_METHOD == 2 || FLT_EVAL_METHOD < 0
#define VECTOR_BYTES 0
#elif defined(__AVX512F__) && ORTHOFIT_PAD_ > 0 /* elsewhere a workspace has room for 8 rows */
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

/* Whether the build uses the extra workspace that the macros give a 64-bit machine, and has the
 * path for large problems of low rank. The plain kernels never do, so that their results are the
 * same on every processor. */
#if VECTOR_BYTES && ORTHOFIT_PAD_ > 0
#define LARGE_MACHINE 1
#define EXTRA_TILE_ROWS ORTHOFIT_FIT_TILE_(1)
#else
#define LARGE_MACHINE 0
#define EXTRA_TILE_ROWS 0
#endif

/* Whether nonlinear fits take differences and bounds. */
#ifdef ORTHOFIT_PLAIN_NONLINEAR
#define HAS_NONLINEAR_EXTRAS 0
#else
#define HAS_NONLINEAR_EXTRAS 1
#endif

/* Whether the build has the paths that only save time, each beside a general one that meets the
 * same bounds on its errors. An Arduino Uno has no room for both. docs/algorithms.md lists them. */
#if defined(__AVR__)
#define HAS_FAST_PATHS 0
#else
#define HAS_FAST_PATHS 1
#endif

/* A tile is the rows that are folded at once. Its height is a multiple of TILE_STEP, up to
 * TALLEST_TILE: what scalar registers hold, or for vectors what stays in the cache. */
#if VECTOR_BYTES
#define LANES ((size_t)VECTOR_BYTES / sizeof(real))
#define TILE_STEP LANES
#define TALLEST_TILE (2048 / sizeof(real))
#define USUAL_TILE (LARGE_MACHINE ? TALLEST_TILE : 16)
#else
#define LANES ((size_t)1)
#define TILE_STEP ((size_t)8)
#define TALLEST_TILE ((size_t)8)
#define USUAL_TILE ((size_t)8)
#endif

/* The reflectors that the tuned kernels apply in each pass over a tile. */
#define PANEL (LARGE_MACHINE ? 4 : 2)

/* Loops over a group are unrolled whole, so that their arrays become registers. */
#if defined(__clang__)
#define UNROLL_FULLY _Pragma("unroll")
#else
#define UNROLL_FULLY _Pragma("GCC unroll 16")
#endif

/* Helium's arithmetic takes subnormal numbers for zero. */
#if defined(__ARM_FEATURE_MVE)
#define LANES_FLUSH 1
#else
#define LANES_FLUSH 0
#endif

/* The most terms that one running sum takes. Its error can grow by a rounding for each term, and
 * does so on a constant column, so longer sums are split. */
#if VECTOR_BYTES
#define LONGEST_SUM (256 * LANES)
#else
#define LONGEST_SUM ((size_t)256)
#endif

#endif
