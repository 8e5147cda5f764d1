/* An ordinary file is written under another name beside it, and renamed once it is whole. Telling
 * it from a device or a pipe takes POSIX. Elsewhere, outputs are written in place. */
#if defined(__unix__) || defined(__APPLE__)
#define _XOPEN_SOURCE 700 /* NOLINT: the name is POSIX's */
#define HAS_POSIX
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>
#endif

#include "file.h"
#include "../support.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static char *volatile temporary;
static char *target;

static void refuse_input(const char *path, fingerprint input)
{
    FILE *const file = fopen(path, "rb");
    fingerprint own = NO_BYTES;
    if (!file) {
        return;
    }
    for (int byte; own.count <= input.count && (byte = getc(file)) != EOF;) {
        add_byte(&own, byte);
    }
    fclose(file);
    if (own.count == input.count && own.hash == input.hash) {
        fail(BAD_USAGE, "%s is the input, or a copy of it, and would be overwritten", path);
    }
}

#ifdef HAS_POSIX

static void remove_temporary(void)
{
    if (temporary) {
        unlink(temporary);
    }
}

static void stop_on_signal(int number)
{
    remove_temporary();
    signal(number, SIG_DFL);
    raise(number);
}

static void clean_up_on_any_end(void)
{
    static const int signals[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
    for (size_t k = 0; k < sizeof signals / sizeof *signals; k++) {
        if (signal(signals[k], stop_on_signal) == SIG_IGN) {
            signal(signals[k], SIG_IGN);
        }
    }
    set_clean_up(remove_temporary);
}

static mode_t mode_of_new_file(void)
{
    const mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

/* A link keeps pointing at its file. Null if the folder takes no new one. */
static FILE *open_beside(const char *path, mode_t mode)
{
    char *const real_path = realpath(path, NULL);
    const size_t size = strlen(real_path ? real_path : path) + 8;
    char *const name = allocate(size, 1);
    target = allocate(size, 1);
    snprintf(target, size, "%s", real_path ? real_path : path);
    snprintf(name, size, "%s.XXXXXX", target);
    free(real_path);
    clean_up_on_any_end();
    const int descriptor = mkstemp(name);
    if (descriptor < 0) {
        free(name);
        return NULL;
    }
    temporary = name;
    fchmod(descriptor, mode);
    return fdopen(descriptor, "wb");
}

/* /dev/stdout may lead to an ordinary file, but one that others hold open. */
static FILE *open_if_ordinary(const char *path, fingerprint input)
{
    struct stat own;
    if (lstat(path, &own) != 0) {
        return open_beside(path, mode_of_new_file());
    }
    const bool is_descriptor =
        S_ISLNK(own.st_mode) && (strncmp(path, "/dev/", 5) == 0 || strncmp(path, "/proc/", 6) == 0);
    if (stat(path, &own) != 0 || !S_ISREG(own.st_mode)) {
        return NULL;
    }
    refuse_input(path, input);
    return is_descriptor || access(path, W_OK) != 0 ? NULL : open_beside(path, own.st_mode & 0777);
}

#else

static FILE *open_if_ordinary(const char *path, fingerprint input)
{
    refuse_input(path, input);
    return NULL;
}

#endif

FILE *open_output(const char *path, fingerprint input)
{
    FILE *out = open_if_ordinary(path, input);
    if (!out && (temporary || errno == ENOSPC || !(out = fopen(path, "wb")))) {
        fail(BAD_DATA, "%s: %s", path, strerror(errno));
    }
    return out;
}

void finish_output(FILE *out, const char *name)
{
    char *const written = temporary;
    if (fflush(out) != 0 || ferror(out) || (out != stdout && fclose(out) != 0) ||
        (written && rename(written, target) != 0)) {
        fail(BAD_DATA, "%s: could not write: %s", name, strerror(errno));
    }
    temporary = NULL;
    free(written);
    free(target);
    target = NULL;
}
