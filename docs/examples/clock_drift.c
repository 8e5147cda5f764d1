/* How fast a board's clock runs against a GPS pulse that comes once a second.
 *
 * The model is lead = x[0] + x[1] t, where lead is how far millis() has run ahead of the pulses.
 * Both count from an origin that moves along, so float holds them for ever, and the wrap of the
 * counter does no harm. docs/streams.md explains the rules for spikes and for taking an estimate.
 */
#include "orthofit.h"

#include <math.h>
#include <stdio.h>

enum { MEMORY = ORTHOFIT_STREAM_MEMORY(2, 1), WORK = ORTHOFIT_STREAM_WORK(2, 1) };
enum { MOST_SKIPS = 10, SECONDS_PER_ORIGIN = 1000 };
#define NOISE 0.5F       /* ms: the counter's step, and some jitter */
#define MOST_ERROR 1e-3F /* ms for each second, which is 1 ppm */

static orthofit_stream_f32 stream;
static float memory[MEMORY];
static float x[2];
static bool predicts;
static int skips;
static uint32_t origin_second;
static uint32_t origin_millis;

/* Unsigned differences are right across the wrap. */
static int32_t lead_at(uint32_t second, uint32_t millis)
{
    return (int32_t)(millis - origin_millis - 1000 * (second - origin_second));
}

static void move_origin(uint32_t second, uint32_t millis)
{
    const float t = (float)(second - origin_second);
    const float lead = (float)lead_at(second, millis);
    orthofit_stream_shift_f32(&stream, 1, t);
    orthofit_stream_shift_f32(&stream, 2, lead);
    x[0] += x[1] * t - lead;
    origin_second = second;
    origin_millis = millis;
}

static void start_afresh(uint32_t second, uint32_t millis)
{
    orthofit_stream_init_f32(&stream, 2, 1, memory, MEMORY);
    move_origin(second, millis);
    predicts = false;
    skips = 0;
}

static void take_estimate(void)
{
    static float work[WORK];
    float estimate[2];
    float errors[2];
    const orthofit_fit_options_f32 options = {.noise = NOISE, .standard_errors = errors};
    if (orthofit_stream_fit_f32(&stream, estimate, &options, NULL, work, WORK) == ORTHOFIT_OK &&
        errors[1] <= MOST_ERROR) {
        x[0] = estimate[0];
        x[1] = estimate[1];
        predicts = true;
    }
}

static void on_pulse(uint32_t second, uint32_t millis)
{
    const float row[] = {1, (float)(second - origin_second)};
    const float lead = (float)lead_at(second, millis);
    if (predicts && fabsf(lead - x[0] - x[1] * row[1]) > 4 * NOISE) {
        if (++skips == MOST_SKIPS) {
            start_afresh(second, millis);
        }
        return;
    }
    skips = 0;
    orthofit_stream_forget_f32(&stream, 0.999F);
    orthofit_stream_add_f32(&stream, row, &lead, 1);
    take_estimate();
    if (row[1] >= SECONDS_PER_ORIGIN) {
        move_origin(second, millis);
    }
}

/* Two days of a crystal that is 20 ppm fast, and then 35. Its counter wraps after six hours, is set
 * back after twelve, and one pulse in 500 is seen 40 ms late. */
int main(void)
{
    uint64_t microseconds = (UINT32_MAX - 6 * 3600000ULL) * 1000;
    start_afresh(0, (uint32_t)(microseconds / 1000));
    for (uint32_t second = 1; second <= 2 * 86400; second++) {
        microseconds += second <= 86400 ? 1000020 : 1000035;
        microseconds -= second == 43200 ? 5000000 : 0;
        on_pulse(second, (uint32_t)(microseconds / 1000) + (second % 500 == 499 ? 40 : 0));
        if (second % 28800 == 0) {
            printf("hour %2u: %.1f ppm\n", (unsigned)(second / 3600), 1000 * (double)x[1]);
        }
    }
    return 0;
}
