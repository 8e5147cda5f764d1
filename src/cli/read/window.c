#include "window.h"
#include "../support.h"
#include "clean.h"

#include <stdlib.h>
#include <string.h>

/* The first window holds this many lines with data, unless they take more than the most bytes. */
#define FIRST_LINES 4000
#define MOST_FIRST_BYTES (64 * MOST_LINE_BYTES)
#define USUAL_BYTES (3 * MOST_LINE_BYTES)

static const char *wanted_part(const window *w, const char *line, const char *end)
{
    if (w->input.line - 1 <= w->skip) {
        return end;
    }
    if (w->after) {
        const char *const found = strstr(line, w->after);
        return found && found + strlen(w->after) <= end ? found + strlen(w->after) : end;
    }
    return line + (w->removes_stamps ? time_stamp_length(line) : 0);
}

static void keep_stamp(window *w, span stamp)
{
    text *const s = &w->stamps;
    if (s->len + stamp.len + 2 > w->stamps_room) {
        w->stamps_room = 2 * (s->len + stamp.len + 2);
        s->bytes = reallocate(s->bytes, w->stamps_room);
    }
    memcpy(s->bytes + s->len, stamp.at, stamp.len);
    s->len += stamp.len + 1;
    s->bytes[s->len - 1] = '\n';
}

span stamp_of_line(window *w, size_t line)
{
    for (const text *const s = &w->stamps; w->stamp_at < s->len; w->lines_passed++) {
        const char *const at = s->bytes + w->stamp_at;
        const size_t len = (size_t)((const char *)memchr(at, '\n', s->len - w->stamp_at) - at);
        if (w->lines_passed + 1 >= line) {
            return (span){at, len};
        }
        w->stamp_at += len + 1;
    }
    return (span){"", 0};
}

static bool read_line(window *w)
{
    text *const t = &w->input.out;
    const bool found = decode_line(&w->input);
    t->bytes[t->len] = '\0';
    if (found) {
        char *const line = t->bytes + w->input.line_start;
        w->bytes_read += (double)(t->len - w->input.line_start);
        const char *const end = line + remove_noise(line, t->len - w->input.line_start) - 1;
        if (w->joins_signs) {
            join_detached_signs(line);
        }
        const char *const start = wanted_part(w, line, end);
        keep_stamp(w, start < end ? time_stamp_of(line) : (span){"", 0});
        memmove(line, start, (size_t)(end - start) + 2);
        t->len = w->input.line_start + (size_t)(end - start) + 1;
        w->lines_kept += !is_blank_line(line) && !comment_mark(line);
    }
    return found;
}

window open_window(const char *path, size_t skip, const char *after, bool joins_signs)
{
    window w = {
        .input = open_decoder(path), .skip = skip, .after = after, .joins_signs = joins_signs};
    const text *const t = &w.input.out;
    w.input.allows_nul = true;
    while ((t->len < USUAL_BYTES || (w.lines_kept < FIRST_LINES && t->len < MOST_FIRST_BYTES)) &&
           read_line(&w)) {
    }
    return w;
}

void close_window(window *w)
{
    free(w->input.out.bytes);
    free(w->stamps.bytes);
}

bool remove_time_stamps(window *w)
{
    text *const t = &w->input.out;
    const size_t before = t->len;
    t->len = 0;
    for (const char *line = t->bytes; *line;) {
        line += time_stamp_length(line);
        const size_t len = strcspn(line, "\n") + 1;
        memmove(t->bytes + t->len, line, len);
        t->len += len;
        line += len;
    }
    t->bytes[t->len] = '\0';
    w->removes_stamps = true;
    return t->len != before;
}

void advance_window(window *w, cursor *c)
{
    text *const t = &w->input.out;
    const size_t left = t->len - (size_t)(c->at - t->bytes);
    if (w->input.file && left <= MOST_LINE_BYTES) {
        memmove(t->bytes, c->at, left);
        t->len = left;
        stamp_of_line(w, c->line);
        w->stamps.len -= w->stamp_at;
        memmove(w->stamps.bytes, w->stamps.bytes + w->stamp_at, w->stamps.len);
        w->stamp_at = 0;
        while (t->len < USUAL_BYTES && read_line(w)) {
        }
        c->at = t->bytes;
        show_progress(w->input.file ? w->bytes_read : 0, (double)t->file_size);
    }
}
