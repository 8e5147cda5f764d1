/* zip FILE...: writes a ZIP archive of the files, uncompressed, on standard output. The Arduino IDE
 * takes no other kind, and few systems have a tool that makes one. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_FILES = 64, MOST_BYTES = 1 << 22 };

typedef struct {
    const char *name;
    uint32_t size, crc, offset;
} entry;

static uint32_t written;

static void put(uint32_t value, unsigned bytes)
{
    for (written += bytes; bytes-- > 0; value >>= 8) {
        putchar((int)(value & 0xff));
    }
}

static void put_bytes(const void *bytes, size_t count)
{
    written += (uint32_t)fwrite(bytes, 1, count, stdout);
}

static uint32_t crc_of(const unsigned char *bytes, size_t count)
{
    uint32_t crc = 0xffffffffU;
    for (size_t bit = 0; bit < 8 * count; bit++) {
        crc = crc >> 1 ^ ((crc ^ (uint32_t)bytes[bit / 8] >> bit % 8) & 1 ? 0xedb88320U : 0);
    }
    return ~crc;
}

/* What the header before a file and its entry in the directory have in common. */
static void put_description(const entry *e)
{
    put(10, 2);       /* the version that can extract it */
    put(0, 4);        /* no flags, and no compression */
    put(0x210000, 4); /* the first date that the format has, so that builds are alike */
    put(e->crc, 4);
    put(e->size, 4);
    put(e->size, 4);
    put((uint32_t)strlen(e->name), 2);
    put(0, 2); /* no extra field */
}

static entry put_file(const char *name)
{
    static unsigned char bytes[MOST_BYTES];
    FILE *const file = fopen(name, "rb");
    const size_t size = file ? fread(bytes, 1, MOST_BYTES, file) : 0;
    if (!file || !feof(file)) {
        fprintf(stderr, "zip: cannot read all of %s\n", name);
        exit(EXIT_FAILURE);
    }
    fclose(file);
    const entry e = {name, (uint32_t)size, crc_of(bytes, size), written};
    put(0x04034b50, 4);
    put_description(&e);
    put_bytes(name, strlen(name));
    put_bytes(bytes, size);
    return e;
}

static void put_directory(const entry *entries, uint32_t count)
{
    const uint32_t start = written;
    for (const entry *e = entries; e != entries + count; e++) {
        put(0x02014b50, 4);
        put(10, 2);
        put_description(e);
        put(0, 10); /* no comment, the first disk, and no attributes */
        put(e->offset, 4);
        put_bytes(e->name, strlen(e->name));
    }
    const uint32_t size = written - start;
    put(0x06054b50, 8); /* and the first disk, twice */
    put(count, 2);
    put(count, 2);
    put(size, 4);
    put(start, 6); /* and no comment */
}

int main(int argc, char **argv)
{
    entry entries[MOST_FILES];
    uint32_t count = 0;
    for (; count < MOST_FILES && (int)count + 1 < argc; count++) {
        entries[count] = put_file(argv[count + 1]);
    }
    put_directory(entries, count);
    return argc > MOST_FILES + 1 || fflush(stdout) != 0;
}
