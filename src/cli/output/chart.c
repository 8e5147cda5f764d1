#include "chart.h"
#include "../support.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CELL = 2, GRID_COLUMNS = CHART_WIDTH / CELL + 1 };

void include(range *r, double value)
{
    if (isfinite(value)) {
        *r = (range){fmin(r->least, value), fmax(r->most, value)};
    }
}

/* Halves, since the whole width may overflow. */
static double half_width(range r)
{
    return r.most / 2 - r.least / 2;
}

static range with_margin(range r)
{
    if (r.least > r.most) {
        return (range){-1, 1};
    }
    const double size = fmax(fabs(r.least), fabs(r.most));
    const double margin = half_width(r) > 0 ? fmax(half_width(r) / 12, size * 1e-14)
                          : size > 0        ? size / 8
                                            : 1;
    return (range){fmax(r.least - fmax(margin, 1e-300), -DBL_MAX),
                   fmin(r.most + fmax(margin, 1e-300), DBL_MAX)};
}

/* From 0 to 1 within the range. */
static double share(range r, double value)
{
    return fmin(1, fmax(0, (value / 2 - r.least / 2) / half_width(r)));
}

static double page_x(const chart *c, double x)
{
    return CHART_LEFT + CHART_WIDTH * share(c->x, x);
}

static double page_y(const chart *c, double y)
{
    return c->top + c->height * (1 - share(c->y, y));
}

/* 1, 2 or 5 times a power of ten, for at most `most` steps. */
static double round_step(range r, double most)
{
    const double least = half_width(r) / most * 2;
    const double unit = pow(10, floor(log10(least)));
    return unit * (least <= unit ? 1 : least <= 2 * unit ? 2 : least <= 5 * unit ? 5 : 10);
}

static int digits_for(range r, double step)
{
    const double size = fmax(fabs(r.least), fabs(r.most));
    const double digits = floor(log10(size)) - floor(log10(step)) + 1;
    return (int)(size < 1e10 && step >= 1 ? 10 : fmin(16, fmax(digits, 1)));
}

static void draw_ticks(const chart *c, bool on_x)
{
    const range r = on_x ? c->x : c->y;
    const double step = round_step(r, on_x ? 7 : c->height / 30.0);
    const double first = ceil(r.least / step);
    for (int k = 0; k < 20 && (first + k) * step <= r.most; k++) {
        const double value = (first + k) * step + 0.0;
        if (on_x) {
            fprintf(c->out, "<path class=\"grid\" d=\"M%.1f %dv%d\"/><text x=\"%.1f\" y=\"%d\">",
                    page_x(c, value), c->top, c->height, page_x(c, value), c->top + c->height + 16);
        } else {
            fprintf(
                c->out,
                "<path class=\"grid\" d=\"M%d %.1fh%d\"/><text class=\"end\" x=\"%d\" y=\"%.1f\">",
                CHART_LEFT, page_y(c, value), CHART_WIDTH, CHART_LEFT - 6, page_y(c, value) + 4);
        }
        fprintf(c->out, "%.*g</text>\n", digits_for(r, step), value);
    }
}

static size_t grid_rows(const chart *c)
{
    return (size_t)(c->height / CELL) + 1;
}

chart start_chart(FILE *out, int top, int height, range x, range y)
{
    chart c = {out, top, height, with_margin(x), with_margin(y), NULL};
    c.dots = allocate(GRID_COLUMNS * grid_rows(&c), sizeof *c.dots);
    draw_ticks(&c, true);
    draw_ticks(&c, false);
    fprintf(out, "<rect class=\"frame\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\"/>\n",
            CHART_LEFT, top, CHART_WIDTH, height);
    return c;
}

void label_x(const chart *c, const char *name, const char *suffix)
{
    fprintf(c->out, "<text class=\"name\" x=\"%d\" y=\"%d\">", CHART_LEFT + CHART_WIDTH / 2,
            c->top + c->height + 36);
    put_text(c->out, name, AS_XML);
    fprintf(c->out, "%s</text>\n", suffix);
}

void label_y(const chart *c, const char *name, const char *suffix)
{
    fprintf(c->out, "<text class=\"name\" transform=\"translate(18 %d) rotate(-90)\">",
            c->top + c->height / 2);
    put_text(c->out, name, AS_XML);
    fprintf(c->out, "%s</text>\n", suffix);
}

void add_point(const chart *c, double x, double y)
{
    const size_t across = (size_t)lround((page_x(c, x) - CHART_LEFT) / CELL);
    const size_t down = (size_t)lround((page_y(c, y) - c->top) / CELL);
    c->dots[across * grid_rows(c) + down] = true;
}

/* A run of dots down a column is one stroke, so a dense cloud is as small as its outline. */
void draw_points(const chart *c, const char *style)
{
    const size_t rows = grid_rows(c);
    fprintf(c->out, "<path class=\"%s\" d=\"", style);
    for (size_t at = 0; at < GRID_COLUMNS * rows; at++) {
        const size_t first = at;
        while (c->dots[at] && (at + 1) % rows != 0 && c->dots[at + 1]) {
            at++;
        }
        if (c->dots[first]) {
            fprintf(c->out, "M%zu %zuv%zu.01", CHART_LEFT + first / rows * CELL,
                    (size_t)c->top + first % rows * CELL, (at - first) * CELL);
        }
    }
    fputs("\"/>\n", c->out);
    memset(c->dots, 0, GRID_COLUMNS * rows * sizeof *c->dots);
}

void end_chart(chart *c)
{
    free(c->dots);
}

void draw_curve(const chart *c, const double *x, const double *y, size_t count)
{
    fputs("<path class=\"curve\" d=\"", c->out);
    for (size_t k = 0; k < count; k++) {
        fprintf(c->out, "%c%.1f %.1f", k == 0 ? 'M' : ' ', page_x(c, x[k]), page_y(c, y[k]));
    }
    fputs("\"/>\n", c->out);
}
