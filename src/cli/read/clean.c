#include "clean.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

/* ECMA-48: ESC [, parameters, and one final character. */
static size_t control_sequence_length(const char *at)
{
    if (at[0] != '\033' || at[1] != '[') {
        return 0;
    }
    const size_t len = 2 + strspn(at + 2, "0123456789;:?");
    return at[len] >= '@' && at[len] <= '~' ? len + 1 : 0;
}

static bool is_in_number(char c)
{
    return isdigit((unsigned char)c) || c == '.';
}

/* NULs inside a number may stand for digits that were lost, so they leave a mark that spoils it. */
size_t remove_noise(char *line, size_t len)
{
    size_t kept = 0;
    for (size_t i = 0; i < len; i++) {
        const size_t code = control_sequence_length(line + i);
        if (code > 0) {
            i += code - 1;
        } else if (strncmp(line + i, "\342\210\222", 3) == 0) { /* U+2212, the minus of print */
            line[kept++] = '-';
            i += 2;
        } else if (line[i]) {
            line[kept++] = line[i];
        } else if (kept > 0 && is_in_number(line[kept - 1]) && is_in_number(line[i + 1])) {
            line[kept++] = '?';
        }
    }
    line[kept] = '\0';
    return kept;
}

static bool holds_time(const char *at, size_t len)
{
    for (size_t i = 1; i + 4 < len; i++) {
        if (at[i] == ':' && at[i + 3] == ':' && isdigit((unsigned char)at[i - 1]) &&
            isdigit((unsigned char)at[i + 1]) && isdigit((unsigned char)at[i + 4])) {
            return true;
        }
    }
    return false;
}

/* A time with neither brackets nor an arrow is a column like any other. */
size_t time_stamp_length(const char *line)
{
    const bool in_brackets = line[0] == '[';
    const size_t len = in_brackets ? strcspn(line, "]\n") : strspn(line, "0123456789:.-/T ");
    if (line[len] != (in_brackets ? ']' : '>') || len > 40 || !holds_time(line, len) ||
        line[len + 1] == ',' || line[len + 1] == ';') {
        return 0;
    }
    return len + 1 + (line[len + 1] == ' ' || line[len + 1] == '\t');
}

span time_stamp_of(const char *line)
{
    span s = {line, time_stamp_length(line)};
    for (; s.len > 0 && strchr("[ ", *s.at); s.len--) {
        s.at++;
    }
    while (s.len > 0 && strchr("]-> \t", s.at[s.len - 1])) {
        s.len--;
    }
    return s;
}

void join_detached_signs(char *line)
{
    for (char *label = strpbrk(line, ":="); label; label = strpbrk(label + 1, ":=")) {
        char *const sign = label + 1 + strspn(label + 1, " ");
        const size_t gap = *sign == '-' || *sign == '+' ? strspn(sign + 1, " ") : 0;
        if (gap > 0 && is_in_number(sign[gap + 1])) {
            const size_t len = strcspn(sign + 1 + gap, " \t,;\n");
            memmove(sign + 1, sign + 1 + gap, len);
            memset(sign + 1 + len, ' ', gap);
        }
    }
}
