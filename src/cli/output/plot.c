/* The data, the fit and the residuals as one SVG. With several inputs, the fit is drawn against the
 * observed values. */
#include "../support.h"
#include "chart.h"
#include "output.h"

#include <stdlib.h>

enum {
    FIT_TOP = 40,
    FIT_HEIGHT = 280,
    RESIDUAL_TOP = 356,
    RESIDUAL_HEIGHT = 130,
    SIDE_HEIGHT = 536
};
enum { CURVE_POINTS = 161, MOST_SIDES = 8 };

typedef struct {
    const problem *p;
    const answer *a;
    size_t side;
    bool has_one_input;
} subject;

typedef struct {
    double x, y, residual;
} point;

static point point_of(const subject *s, size_t i)
{
    const problem *const p = s->p;
    const double *const row = p->c + i * (p->n + p->l);
    const double observed = row[p->n + s->side];
    const double fitted = fitted_value(p, s->a, row, s->side);
    return s->has_one_input ? (point){row[p->has_constant], observed, observed - fitted}
                            : (point){observed, fitted, observed - fitted};
}

static void trace_curve(const subject *s, range over, double *x, double *y)
{
    const problem *const p = s->p;
    double *const row = allocate(p->n, sizeof *row);
    for (size_t k = 0; k < CURVE_POINTS; k++) {
        const double along = (double)k / (CURVE_POINTS - 1);
        x[k] = over.least * (1 - along) + over.most * along;
        for (size_t j = 0; s->has_one_input && j < p->n; j++) {
            row[j] = pow(x[k], (double)(j + !p->has_constant));
        }
        y[k] = s->has_one_input ? fitted_value(p, s->a, row, s->side) : x[k];
    }
    free(row);
}

static void draw_title(FILE *out, const subject *s, int top)
{
    double residual;
    const size_t worst = worst_row(s->p, s->a, s->side, &residual);
    fprintf(out, "<text class=\"name\" x=\"%d\" y=\"%d\">Fit of ", CHART_LEFT + CHART_WIDTH / 2,
            top + 26);
    put_text(out, s->p->names[s->p->n + s->side], AS_XML);
    fprintf(out, " to %zu rows", s->p->rows);
    if (worst < s->p->m) {
        fprintf(out, "; largest residual %.3g, at line %zu", residual, s->p->lines[worst]);
    }
    fputs("</text>\n", out);
}

static void draw_side(FILE *out, const subject *s, int top)
{
    const problem *const p = s->p;
    const char *const name = p->names[p->n + s->side];
    range x = NO_RANGE;
    range y = NO_RANGE;
    range residuals = {0, 0};
    double curve_x[CURVE_POINTS];
    double curve_y[CURVE_POINTS];
    for (size_t i = 0; i < p->m; i++) {
        const point own = point_of(s, i);
        include(&x, own.x);
        include(&y, own.y);
        include(&residuals, own.residual);
    }
    trace_curve(s, x, curve_x, curve_y);
    for (size_t k = 0; k < CURVE_POINTS; k++) {
        include(&y, curve_y[k]);
    }
    chart above = start_chart(out, top + FIT_TOP, FIT_HEIGHT, x, y);
    chart below = start_chart(out, top + RESIDUAL_TOP, RESIDUAL_HEIGHT, x, residuals);
    for (size_t i = 0; i < p->m; i++) {
        const point own = point_of(s, i);
        add_point(&above, own.x, own.y);
        add_point(&below, own.x, own.residual);
    }
    draw_points(&above);
    draw_points(&below);
    draw_curve(&above, curve_x, curve_y, CURVE_POINTS);
    draw_curve(&below, (const double[]){x.least, x.most}, (const double[]){0, 0}, 2);
    draw_title(out, s, top);
    label_y(&above, name, s->has_one_input ? "" : ", fitted");
    label_y(&below, "residual", "");
    label_x(&below, s->has_one_input ? p->names[p->has_constant] : name,
            s->has_one_input ? "" : ", observed");
}

void write_plot(FILE *out, const table *t, const problem *p, const answer *a)
{
    const int sides = p->l < MOST_SIDES ? (int)p->l : MOST_SIDES;
    if (p->l > MOST_SIDES) {
        note("the plot shows the first %d columns of B", MOST_SIDES);
    }
    fprintf(out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %d "
            "%d\">\n<title>",
            PAGE_WIDTH, sides * SIDE_HEIGHT, PAGE_WIDTH, sides * SIDE_HEIGHT);
    put_text(out, t->columns.at[p->choice.all.at[p->choice.inputs]].name, AS_XML);
    fputs("</title>\n<style>\n"
          "text{font:12px sans-serif;fill:#333;text-anchor:middle}\n"
          ".end{text-anchor:end}.name{font-size:14px}\n"
          "path,.frame{fill:none}.grid{stroke:#e4e4e4}.frame{stroke:#777}\n"
          ".dots{stroke:#1f6fb2;stroke-width:6;stroke-linecap:round}\n"
          ".curve{stroke:#d9570f;stroke-width:1.5}\n"
          "</style>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n",
          out);
    for (int side = 0; side < sides; side++) {
        const subject s = {p, a, (size_t)side, p->choice.inputs == 1 && p->choice.degree > 0};
        draw_side(out, &s, side * SIDE_HEIGHT);
    }
    fputs("</svg>\n", out);
}
