/* The part of a file that is in memory: whole lines, cleaned, with a NUL after the last. A line
 * that is passed over stays as an empty one, so that counting lines gives their places in the file.
 */
#ifndef WINDOW_H
#define WINDOW_H

#include "record.h"
#include "text.h"

typedef struct {
    decoder input;
    size_t skip;       /* lines */
    const char *after; /* or null: only what follows this text in a line is read */
    bool removes_stamps, joins_signs;
    text stamps; /* one line for each of the window's: its time stamp, if it has one */
    size_t stamps_room;
    size_t stamp_at, lines_passed; /* in `stamps`, and in the file */
    size_t lines_kept;
    double bytes_read;
} window;

/* Holds enough of the start of the file to work out its layout. */
window open_window(const char *path, size_t skip, const char *after, bool joins_signs);
void close_window(window *w);

/* Without its brackets or arrow. No line may be asked for after a later one. */
span stamp_of_line(window *w, size_t line);

/* From the lines that it holds, and from those to come. True if that changed any of the first. */
bool remove_time_stamps(window *w);

/* Drops what lies before the cursor and reads on, if a record could reach beyond the window. Other
 * pointers into the window are then void. */
void advance_window(window *w, cursor *c);

#endif
