/* Counting instructions under QEMU's -icount, where each takes the same time and SysTick counts the
 * board's clock. They are instructions, not cycles. With no TICKS_PER_INSTRUCTION, each count is 0
 * and is only marked, to be read from a trace. Under simavr they are true cycles. */
#ifndef COUNTER_H
#define COUNTER_H

void start_counting(void);
unsigned long stop_counting(void);

/* Prints one cell of a table, for table.awk. */
void put_count(const char *row, const char *column, unsigned long count);

/* Ends the run with a failure that names `what`, unless it holds. */
void require(int holds, const char *what);

/* Seeded, so that every build sees the same problems. */
float uniform(void); /* in [-1, 1] */
float gaussian(void);

#endif
