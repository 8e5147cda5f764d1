/* A stream as bytes, in the format that docs/streams.md specifies. Each byte holds 8 bits, and
 * every number is little-endian, whatever the processor. */
#ifndef ORTHOFIT_STREAM_BYTES_H
#define ORTHOFIT_STREAM_BYTES_H

#include "../base/exponent.h"
#include "../base/real.h"
#include "../triangle/packed.h"
#include "../triangle/running_errors.h"
#include "state.h"
#include "orthofit.h"

#define SAVED_MAGIC 0x5453464fU /* "OFST" */
#define SAVED_VERSION 2
#define REAL_BYTES (REAL_DIGITS == 24 ? 4U : 8U)

/* No stream holds an element this large, and none of the solvers' squares overflows below it. */
#define LARGEST_SAVED power_of_two(48)

/* One walk over the fields serves saving, checking and loading, so they cannot disagree. */
typedef struct {
    unsigned char *out;      /* when saving */
    const unsigned char *in; /* when checking or loading */
    bool loads;
    bool is_valid;
    uint32_t crc;
} byte_walk;

/* The CRC-32 of zlib and Ethernet, a bit at a time. */
static uint32_t extend_crc(uint32_t crc, unsigned byte)
{
    crc ^= byte;
    for (int bit = 0; bit < 8; bit++) {
        crc = crc >> 1 ^ (crc & 1 ? 0xedb88320U : 0);
    }
    return crc;
}

/* Writes `value`, or reads what stands in its place. */
static real_bits pass_bytes(byte_walk *w, real_bits value, unsigned count)
{
    real_bits passed = 0;
    for (unsigned k = 0; k < count; k++) {
        const unsigned byte = (w->in ? *w->in++ : (unsigned)(value >> 8 * k)) & 0xffU;
        if (!w->in) {
            *w->out++ = (unsigned char)byte;
        }
        w->crc = extend_crc(w->crc, byte);
        passed |= (real_bits)byte << 8 * k;
    }
    return passed;
}

static void pass_constant(byte_walk *w, uint32_t value, unsigned count)
{
    w->is_valid &= pass_bytes(w, value, count) == value;
}

/* In 16 bits of two's complement. */
static int pass_integer(byte_walk *w, int value, int least, int most)
{
    const long bits = (long)pass_bytes(w, (real_bits)value, 2);
    const long passed = bits < 0x8000L ? bits : bits - 0x10000L;
    w->is_valid &= passed >= least && passed <= most;
    return (int)passed;
}

static real pass_real(byte_walk *w, real *value, real least, real most)
{
    const real passed = from_bits(pass_bytes(w, bits_of(*value), REAL_BYTES));
    w->is_valid &= is_finite(passed) && passed >= least && passed <= most;
    if (w->loads) {
        *value = passed;
    }
    return passed;
}

/* Zeros, unless the stream tracks its errors. */
static void pass_errors(byte_walk *w, const stream *s, size_t j)
{
    const running_errors e = {s->n, stream_order(s), spare_of(s)};
    const bool has_errors = s->tracks_errors_ && !w->in;
    real sum = has_errors ? e.sums[j] : 0;
    pass_real(w, &sum, 0, larger(squared(LARGEST_SAVED), LARGEST_ERROR_SUM));
    for (size_t i = 0; i < e.n; i++) {
        const int own = has_errors ? error_level(&e, i, j) : 0;
        const real_bits level = pass_bytes(w, (real_bits)own, REAL_BYTES / 4);
        w->is_valid &= level <= HIGHEST_LEVEL;
        if (w->loads) {
            set_error_level(&e, i, j, (int)level);
        }
    }
    if (w->loads) {
        e.sums[j] = sum;
        set_error_level(&e, e.n, j, 0);
    }
}

static void pass_column(byte_walk *w, const stream *s, size_t j)
{
    const int unit = pass_integer(w, unit_of(s, j), -2 * MOST_FADED, 2 * MOST_FADED);
    pass_errors(w, s, j);
    for (size_t i = 0; i <= j; i++) {
        real *const element = packed_row(triangle_of(s), i).at + j - i;
        pass_real(w, element, i < j ? -LARGEST_SAVED : 0, LARGEST_SAVED);
        pass_real(w, element + packed_size(stream_order(s)), -LARGEST_SAVED, LARGEST_SAVED);
    }
    if (w->loads) {
        set_unit(units_of(s), j, unit);
    }
}

/* Version 2 adds the third flag, which needs the first. A stream without it is written as
 * version 1. */
static void pass_flags(byte_walk *w, stream *s, bool has_third)
{
    const int own = s->tracks_errors_ + 2 * s->has_faded_ + 4 * s->errors_exceed_norms_;
    const unsigned flags = (unsigned)pass_integer(w, own, 0, has_third ? 7 : 3);
    s->tracks_errors_ = (flags & 1) != 0;
    s->has_faded_ = (flags & 2) != 0;
    s->errors_exceed_norms_ = (flags & 4) != 0;
    w->is_valid &= s->tracks_errors_ || !s->errors_exceed_norms_;
}

/* `s` is a copy of the struct, and only loading writes to its memory. */
static void pass_stream(byte_walk *w, stream *s)
{
    w->is_valid = true;
    w->crc = 0xffffffffU;
    pass_constant(w, SAVED_MAGIC, 4);
    const real_bits version = pass_bytes(w, s->errors_exceed_norms_ ? SAVED_VERSION : 1, 1);
    w->is_valid &= version >= 1 && version <= SAVED_VERSION;
    pass_constant(w, REAL_BYTES, 1);
    pass_constant(w, (uint32_t)s->n, 4);
    pass_constant(w, (uint32_t)s->nrhs, 4);
    pass_flags(w, s, version > 1);
    s->faded_ = pass_integer(w, s->faded_, 0, MOST_FADED);
    pass_real(w, &s->weight_, LEAST_WEIGHT, 1);
    pass_real(w, &s->rows_[0], 0, squared(LARGEST_SAVED));
    pass_real(w, &s->rows_[1], -LARGEST_SAVED, LARGEST_SAVED);
    pass_real(w, &s->rows_when_added_, 0, squared(LARGEST_SAVED));
    pass_real(w, &s->heaviest_, 0, LARGEST_NUMBER);
    for (size_t j = 0; j < stream_order(s); j++) {
        pass_column(w, s, j);
    }
    pass_constant(w, ~w->crc, 4);
}

static size_t saved_size(const stream *s)
{
    return ORTHOFIT_STREAM_BYTES_(s->n, s->nrhs, REAL_BYTES);
}

static void save_stream(stream s, unsigned char *bytes)
{
    byte_walk w = {.out = bytes};
    pass_stream(&w, &s);
}

/* Nothing is changed until all of the bytes have been checked. */
static bool load_stream(stream *s, const unsigned char *bytes)
{
    stream unused = *s;
    byte_walk w = {.in = bytes};
    pass_stream(&w, &unused);
    if (w.is_valid) {
        w = (byte_walk){.in = bytes, .loads = true};
        pass_stream(&w, s);
        refresh_scales(s);
    }
    return w.is_valid;
}

#endif
