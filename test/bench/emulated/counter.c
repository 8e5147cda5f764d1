#include "counter.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#if defined(__AVR__)
#include <avr/interrupt.h>
#include <avr/io.h>

static volatile uint32_t turns;

ISR(TIMER1_OVF_vect)
{
    turns++;
}

void start_counting(void)
{
    TIMSK1 = _BV(TOIE1);
    sei();
    turns = 0;
    TCCR1B = _BV(CS10); /* run from the processor's clock */
    TCNT1 = 0;
}

unsigned long stop_counting(void)
{
    const uint16_t cycles = TCNT1;
    TCCR1B = 0;
    return turns << 16 | cycles;
}
#elif defined(__riscv)
static unsigned long start;

static unsigned long retired(void)
{
    unsigned long count;
    __asm__ volatile(".insn i 0x73, 2, %0, x0, -1022" : "=r"(count)); /* reads instret */
    return count;
}

void start_counting(void)
{
    start = retired();
}

unsigned long stop_counting(void)
{
    return retired() - start;
}
#elif defined(TICKS_PER_INSTRUCTION)
enum { CONTROL, RELOAD, VALUE, ALL_TICKS = 0xffffff, HAS_WRAPPED = 0x10000 };

static volatile uint32_t *const systick = (volatile uint32_t *)0xe000e010;
static uint32_t start;

void start_counting(void)
{
    systick[RELOAD] = ALL_TICKS;
    systick[CONTROL] = 5; /* run from the processor's clock */
    systick[VALUE] = 0;   /* which starts a whole turn */
    start = systick[VALUE];
}

unsigned long stop_counting(void)
{
    const uint32_t ticks = (start - systick[VALUE]) & ALL_TICKS;
    require(!(systick[CONTROL] & HAS_WRAPPED), "a count beyond the range of the timer");
    return (unsigned long)((double)ticks / TICKS_PER_INSTRUCTION);
}
#else
__attribute__((noinline)) static void trace_mark(void)
{
    __asm__ volatile("" ::: "memory");
}

void start_counting(void)
{
    trace_mark();
}

unsigned long stop_counting(void)
{
    trace_mark();
    return 0;
}
#endif

void put_count(const char *row, const char *column, unsigned long count)
{
    printf("%s|%s|%lu\n", row, column, count);
}

float uniform(void)
{
    static uint32_t state = 1;
    state = 1664525 * state + 1013904223;
    return (float)state * 0x1p-31F - 1;
}

float gaussian(void)
{
    const float radius = sqrtf(-2 * logf(fmaxf((uniform() + 1) / 2, 0x1p-30F)));
    return radius * cosf(3.14159265F * uniform());
}

void require(int holds, const char *what)
{
    if (!holds) {
        printf("A wrong answer or a refusal: %s\n", what);
        exit(EXIT_FAILURE);
    }
}
