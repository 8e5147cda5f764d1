/* What is asked of the compiler, and what it says of its arithmetic. */
#ifndef ORTHOFIT_BASE_COMPILER_H
#define ORTHOFIT_BASE_COMPILER_H

#include <float.h>

/* A function is plain `static` unless a measurement asks for one of two marks. INLINE is for
 * helpers that are smaller than a call, for inner loops, and for templates whose arguments must
 * become constants. OUTLINE keeps a rare or large step out of its caller's loop or stack frame.
 * Without optimization, forced inlining would only multiply the code. */
#if (defined(__GNUC__) || defined(__clang__)) && defined(__OPTIMIZE__)
#define INLINE static inline __attribute__((always_inline, unused))
#define OUTLINE static __attribute__((noinline, unused))
#define RARELY(condition) __builtin_expect(condition, 0)
#elif defined(__GNUC__) || defined(__clang__)
#define INLINE static inline __attribute__((unused))
#define OUTLINE static __attribute__((unused))
#define RARELY(condition) (condition)
#else
#define INLINE static inline
#define OUTLINE static
#define RARELY(condition) (condition)
#endif

/* Before a loop that Clang must leave as it is. At -O2 it would unroll each again, for 2.5 times
 * the flash, and give the plain ones to a vector unit that may flush subnormal numbers. */
#if defined(__clang__)
#define AS_WRITTEN _Pragma("clang loop unroll(disable) vectorize(disable)")
#else
#define AS_WRITTEN
#endif

/* Only in base/: a helper of an instruction or two, which on an AVR is larger than a call. */
#if defined(__AVR__)
#define OPERATION OUTLINE
#else
#define OPERATION INLINE
#endif

/* For a public function that needs little of the steps that it shares with others. It gets its own
 * copy of them, less what its constants rule out. */
#if defined(__GNUC__) && defined(__OPTIMIZE__) && !defined(__AVR__)
#define SPECIALIZED __attribute__((flatten))
#else
#define SPECIALIZED
#endif

/* x y + z with one rounding, where that is one instruction. */
#if defined(__FP_FAST_FMAF) && defined(__OPTIMIZE__) && !defined(ORTHOFIT_PORTABLE)
#define FUSED_32 __builtin_fmaf
#endif
#if defined(__FP_FAST_FMA) && defined(__OPTIMIZE__) && !defined(ORTHOFIT_PORTABLE)
#define FUSED_64 __builtin_fma
#endif

/* Only GCC, from version 12 on, announces every flag that lets it reorder sums. Any other compiler
 * is taken to have such a flag. */
#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ >= 12 &&                                  \
    !defined(__ASSOCIATIVE_MATH__) && (FLT_EVAL_METHOD == 0 || FLT_EVAL_METHOD == 16)
#define SUMS_ROUND_AS_WRITTEN 1
#else
#define SUMS_ROUND_AS_WRITTEN 0
#endif

#endif
