/* Takes from a line what a serial terminal added to it. A line here ends with LF and then a NUL. */
#ifndef CLEAN_H
#define CLEAN_H

#include "number.h"

/* Removes colour codes and NULs from `len` bytes, and returns how many are left. */
size_t remove_noise(char *line, size_t len);

/* The length of a leading "12:00:01.100 -> " or "[2024-05-01 12:00:01] ", or 0. */
size_t time_stamp_length(const char *line);

/* The time within that. */
span time_stamp_of(const char *line);

/* A scale pads between the sign and the digits: "weight: -  1.50" becomes "weight: -1.50  ". Only a
 * label shows that the sign is not a cell of its own. */
void join_detached_signs(char *line);

#endif
