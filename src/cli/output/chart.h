/* One panel of an SVG plot: a frame with round ticks, points and a curve. */
#ifndef CHART_H
#define CHART_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

enum { CHART_LEFT = 100, CHART_WIDTH = 640, PAGE_WIDTH = CHART_LEFT + CHART_WIDTH + 50 };

typedef struct {
    double least, most;
} range;

#define NO_RANGE ((range){HUGE_VAL, -HUGE_VAL})

/* Widens the range to hold a finite value. */
void include(range *r, double value);

typedef struct {
    FILE *out;
    int top, height;
    range x, y;
    bool *dots; /* a grid: any number of points in one cell make one dot */
} chart;

/* Draws the frame and the ticks. */
chart start_chart(FILE *out, int top, int height, range x, range y);
void label_x(const chart *c, const char *name, const char *suffix);
void label_y(const chart *c, const char *name, const char *suffix);

void add_point(const chart *c, double x, double y);
void draw_points(const chart *c, const char *style); /* and forgets them */
void end_chart(chart *c);
void draw_curve(const chart *c, const double *x, const double *y, size_t count);

#endif
