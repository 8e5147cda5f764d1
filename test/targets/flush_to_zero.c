/* Puts a Cortex-M floating-point unit in flush-to-zero mode before main. */
__attribute__((constructor)) static void flush_to_zero(void)
{
    unsigned status;
    __asm__ volatile("vmrs %0, fpscr" : "=r"(status));
    __asm__ volatile("vmsr fpscr, %0" : : "r"(status | 1U << 24));
}
