/* Requests to the compiler, which any compiler may ignore. */
#ifndef ORTHOFIT_BASE_COMPILER_H
#define ORTHOFIT_BASE_COMPILER_H

/* INLINE is for helpers that are smaller than a call, for templates whose arguments must become
 * constants, and, like OUTLINE, for steps where `make size` shows that it saves flash. */
#if defined(__GNUC__)
#define INLINE static inline __attribute__((always_inline))
#define OUTLINE static __attribute__((noinline))
#else
#define INLINE static inline
#define OUTLINE static
#endif

#endif
