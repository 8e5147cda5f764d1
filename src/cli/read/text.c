#include "text.h"
#include "../support.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static NEVER_RETURNS void refuse(const decoder *d, const char *cause)
{
    fail(BAD_DATA, "%s: line %zu, column %zu: %s", d->out.name, d->line,
         d->out.len - d->line_start + 1, cause);
}

static int next_byte(decoder *d)
{
    const int byte = d->held_used < d->held_count ? d->held[d->held_used++] : getc(d->file);
    if (byte != EOF) {
        add_byte(&d->stored, byte);
    }
    return byte;
}

/* UTF-16 with no byte-order mark shows itself by the zero halves of ASCII characters. A stray NUL
 * does not come so often. */
static void find_encoding(decoder *d)
{
    const unsigned char *const b = d->held;
    size_t halves[2] = {0, 0};
    d->held_count = fread(d->held, 1, HELD_BYTES, d->file);
    for (size_t i = 0; i + 1 < d->held_count; i += 2) {
        halves[b[i] == 0] += (b[i] == 0) != (b[i + 1] == 0);
    }
    const bool is_marked = (b[0] == 0xff && b[1] == 0xfe) || (b[0] == 0xfe && b[1] == 0xff);
    if (is_marked || 6 * (halves[0] > halves[1] ? halves[0] : halves[1]) > d->held_count) {
        d->units = (is_marked ? b[0] == 0xff : halves[0] > halves[1]) ? LOW_FIRST : HIGH_FIRST;
    }
}

static long next_unit(decoder *d)
{
    const long first = next_byte(d);
    if (d->units == BYTES || first == EOF) {
        return first;
    }
    const long second = next_byte(d);
    if (second == EOF) {
        refuse(d, "the file ends inside a UTF-16 character");
    }
    return d->units == LOW_FIRST ? first | second << 8 : first << 8 | second;
}

static long next_code(decoder *d)
{
    const long unit = next_unit(d);
    if (unit < 0xd800 || unit > 0xdfff) {
        return unit;
    }
    const long low = next_unit(d);
    if (unit > 0xdbff || low < 0xdc00 || low > 0xdfff) {
        refuse(d, "this is not valid UTF-16");
    }
    return 0x10000 + ((unit - 0xd800) << 10) + (low - 0xdc00);
}

static void put_byte(decoder *d, long byte)
{
    if (d->out.len + 1 >= d->room) {
        if (d->room >= MOST_FILE_BYTES) {
            refuse(d, "the file is beyond the limit of 1 GiB");
        }
        d->room *= 2;
        d->out.bytes = reallocate(d->out.bytes, d->room);
    }
    d->out.bytes[d->out.len++] = (char)(unsigned char)byte;
}

static void put_utf8(decoder *d, long code)
{
    static const long lead[] = {0, 0xc0, 0xe0, 0xf0};
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    put_byte(d, lead[more] | code >> 6 * more);
    while (more-- > 0) {
        put_byte(d, 0x80 | (code >> 6 * more & 0x3f));
    }
}

static bool is_utf8(const unsigned char *c, const unsigned char *end)
{
    static const long least[] = {0, 0x80, 0x800, 0x10000};
    while (c < end) {
        const int more = (*c >= 0x80) + (*c >= 0xe0) + (*c >= 0xf0);
        long code = *c - (more > 0 ? 0x100 - (0x80 >> more) : 0);
        c++;
        for (int i = 0; i < more; i++, c++) {
            if (code < 0 || c == end || *c >> 6 != 2) {
                return false;
            }
            code = code << 6 | (*c & 0x3f);
        }
        if (code < least[more] || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) {
            return false;
        }
    }
    return true;
}

/* Other code pages come out with the wrong letters, which changes only a name. */
static void recode_as_windows_1252(decoder *d)
{
    static const long from_0x80[] = {0x20ac, 0x81,   0x201a, 0x192,  0x201e, 0x2026, 0x2020, 0x2021,
                                     0x2c6,  0x2030, 0x160,  0x2039, 0x152,  0x8d,   0x17d,  0x8f,
                                     0x90,   0x2018, 0x2019, 0x201c, 0x201d, 0x2022, 0x2013, 0x2014,
                                     0x2dc,  0x2122, 0x161,  0x203a, 0x153,  0x9d,   0x17e,  0x178};
    const size_t len = d->out.len - d->line_start;
    unsigned char *const line = memcpy(allocate(len, 1), d->out.bytes + d->line_start, len);
    d->out.len = d->line_start;
    for (size_t i = 0; i < len; i++) {
        put_utf8(d, line[i] >= 0x80 && line[i] < 0xa0 ? from_0x80[line[i] - 0x80] : line[i]);
    }
    free(line);
}

/* Files that were joined can have a byte-order mark on any line. */
static void end_line(decoder *d)
{
    put_byte(d, '\n');
    unsigned char *const line = (unsigned char *)d->out.bytes + d->line_start;
    if (d->out.len - d->line_start > 3 && memcmp(line, "\357\273\277", 3) == 0) {
        d->out.len -= 3;
        memmove(line, line + 3, d->out.len - d->line_start);
    }
    if (!is_utf8(line, line + (d->out.len - d->line_start))) {
        recode_as_windows_1252(d);
    }
    d->line++;
}

static void require_readable(const decoder *d)
{
    if (!d->file || ferror(d->file)) {
        fail(BAD_DATA, "%s: %s", d->out.name, strerror(errno));
    }
}

static bool end_file(decoder *d)
{
    const long dos_end_mark = 0x1a;
    require_readable(d);
    fclose(d->file);
    d->file = NULL;
    d->out.len -= d->previous == dos_end_mark;
    d->lacks_last_end = d->out.len > d->line_start;
    if (d->lacks_last_end) {
        end_line(d);
    }
    return d->lacks_last_end;
}

bool decode_line(decoder *d)
{
    d->line_start = d->out.len;
    if (!d->file) {
        return false;
    }
    for (long code; (code = next_code(d)) != EOF;) {
        const bool ends = code == '\r' || (code == '\n' && d->previous != '\r');
        d->previous = code;
        if (ends) {
            end_line(d);
            return true;
        }
        if (code == 0 && !d->allows_nul) {
            refuse(d, "a NUL byte: this is not text in UTF-8, UTF-16 or a code page");
        } else if (d->out.len - d->line_start >= MOST_LINE_BYTES) {
            refuse(d, "the line is beyond the limit of 1 MiB");
        } else if (code != '\n') {
            (d->units == BYTES ? put_byte : put_utf8)(d, code);
        }
    }
    return end_file(d);
}

static long measure_file(FILE *file)
{
    const long start = ftell(file);
    const long end = start >= 0 && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    if (end >= 0) {
        fseek(file, start, SEEK_SET);
    }
    return end;
}

decoder open_decoder(const char *path)
{
    const bool is_stdin = strcmp(path, "-") == 0;
    decoder d = {
        .file = is_stdin ? stdin : fopen(path, "rb"), .line = 1, .room = 4096, .stored = NO_BYTES};
    d.out.name = is_stdin ? "standard input" : path;
    require_readable(&d);
    d.out.bytes = allocate(d.room, 1);
    d.out.file_size = measure_file(d.file);
    find_encoding(&d);
    return d;
}

text read_text(const char *path)
{
    decoder d = open_decoder(path);
    while (decode_line(&d)) {
    }
    d.out.bytes[d.out.len] = '\0';
    return d.out;
}
