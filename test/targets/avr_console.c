/* Sends printf to simavr's serial port, and stops the simulator at exit. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <stdio.h>

static int put(char c, FILE *stream)
{
    (void)stream;
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = (uint8_t)c;
    return 0;
}

__attribute__((constructor)) static void start(void)
{
    /* NOLINTNEXTLINE(misc-non-copyable-objects): avr-libc's streams are made this way */
    static FILE console = FDEV_SETUP_STREAM(put, NULL, _FDEV_SETUP_WRITE);
    UCSR0B = _BV(TXEN0);
    stdout = &console;
}

__attribute__((destructor)) static void stop(void)
{
    cli();
    sleep_enable();
    sleep_cpu();
}
