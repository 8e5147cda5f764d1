/* What is asked of the compiler, and what it says of its arithmetic. */
#ifndef ORTHOFIT_BASE_COMPILER_H
#define ORTHOFIT_BASE_COMPILER_H

#include <float.h>

/* INLINE is for helpers that are smaller than a call, for templates whose arguments must become
 * constants, and, like OUTLINE, for steps where `make size` shows that it saves flash or stack.
 * COLD is for a step that few calls take, which is then compiled for size.
 * Without optimization, inlining would only multiply the code and the frames. */
#if defined(__GNUC__) && defined(__OPTIMIZE__)
#define INLINE static inline __attribute__((always_inline))
#define OUTLINE static __attribute__((noinline, unused))
#define COLD static __attribute__((noinline, unused, cold))
#define RARELY(condition) __builtin_expect(condition, 0)
#else
#define INLINE static inline
#define OUTLINE static
#define COLD static
#define RARELY(condition) (condition)
#endif

/* For a step with several callers that is inlined for speed. On an AVR each copy would be large. */
#if defined(__AVR__)
#define HOT static inline
#else
#define HOT INLINE
#endif

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(_M_FP_FAST) ||              \
    (FLT_EVAL_METHOD != 0 && FLT_EVAL_METHOD != 16)
#define SUMS_ROUND_AS_WRITTEN 0
#else
#define SUMS_ROUND_AS_WRITTEN 1
#endif

#endif
