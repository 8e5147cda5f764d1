/* picolibc's memcpy and memset move one byte at a time, which would count against any contender
 * that calls them. These move words where they can. */
#include <stddef.h>
#include <stdint.h>

typedef uint32_t __attribute__((may_alias)) word;

void *memcpy(void *to, const void *from, size_t count)
{
    unsigned char *out = to;
    const unsigned char *in = from;
    if (((uintptr_t)out | (uintptr_t)in) % sizeof(word) == 0) {
        for (; count >= sizeof(word); count -= sizeof(word)) {
            *(word *)out = *(const word *)in;
            out += sizeof(word);
            in += sizeof(word);
        }
    }
    while (count-- > 0) {
        *out++ = *in++;
    }
    return to;
}

void *memset(void *to, int value, size_t count)
{
    unsigned char *out = to;
    if ((uintptr_t)out % sizeof(word) == 0) {
        for (; count >= sizeof(word); count -= sizeof(word), out += sizeof(word)) {
            *(word *)out = 0x01010101U * (unsigned char)value;
        }
    }
    while (count-- > 0) {
        *out++ = (unsigned char)value;
    }
    return to;
}
