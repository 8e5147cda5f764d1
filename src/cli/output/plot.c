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

/* A plane is drawn as a fit of the axis that is nearest to its normal. A model that is fitted to
 * zero is drawn in its first two inputs. */
typedef struct {
    const problem *p;
    const answer *a;
    size_t side;
    size_t input, output; /* columns of [A B] */
    bool has_one_input, is_outline;
} subject;

typedef struct {
    double x, y, residual;
} point;

static subject subject_of(const problem *p, const answer *a, size_t side)
{
    subject s = {p,
                 a,
                 side,
                 p->has_constant,
                 p->n + side,
                 p->choice.inputs == 1 && p->choice.degree > 0,
                 p->start && p->choice.sides == 0 && p->n > 1};
    if (s.is_outline) {
        s.output = 1;
        s.has_one_input = true;
    } else if (a->plane_centre) {
        s.output = 0;
        for (size_t j = 0; j < p->n; j++) {
            s.output = fabs(a->x[j]) >= fabs(a->x[s.output]) ? j : s.output;
        }
        s.input = s.output == 0;
        s.has_one_input = p->n == 2;
    }
    return s;
}

static double height_of_fit(const subject *s, const double *row)
{
    const double fitted = fitted_value(s->p, s->a, row, s->side);
    return s->a->plane_centre ? row[s->output] + fitted / s->a->x[s->output] : fitted;
}

static point point_of(const subject *s, size_t i)
{
    const double *const row = row_of(s->p, i);
    const double residual = residual_of(s->p, s->a, i, s->side);
    return s->has_one_input ? (point){row[s->input], row[s->output], residual}
                            : (point){row[s->output], height_of_fit(s, row), residual};
}

static void trace_curve(const subject *s, range over, double *x, double *y)
{
    const problem *const p = s->p;
    double *const row = allocate(p->n, sizeof *row);
    for (size_t k = 0; k < CURVE_POINTS; k++) {
        const double along = (double)k / (CURVE_POINTS - 1);
        x[k] = over.least * (1 - along) + over.most * along;
        for (size_t j = 0; s->has_one_input && j < p->n; j++) {
            row[j] = s->a->plane_centre ? x[k] : pow(x[k], (double)(j + !p->has_constant));
        }
        y[k] = s->has_one_input ? height_of_fit(s, row) : x[k];
    }
    free(row);
}

/* Marks each cell of a grid in which the model changes its sign. Any further inputs stand at the
 * middle of their ranges, where a sphere is widest. */
static void draw_outline(const subject *s, const chart *c, range x, range y)
{
    const problem *const p = s->p;
    double *const row = allocate(p->n, sizeof *row);
    bool was_below[CURVE_POINTS] = {false};
    for (size_t j = 2; j < p->n; j++) {
        row[j] = p->summaries[j].least / 2 + p->summaries[j].most / 2;
    }
    for (int k = 0; k < CURVE_POINTS * CURVE_POINTS; k++) {
        const int across = k % CURVE_POINTS;
        const int up = k / CURVE_POINTS;
        row[0] = x.least + (x.most - x.least) * across / (CURVE_POINTS - 1);
        row[1] = y.least + (y.most - y.least) * up / (CURVE_POINTS - 1);
        const bool is_below = fitted_value(p, s->a, row, 0) < 0;
        if ((across > 0 && is_below != was_below[across - 1]) ||
            (up > 0 && is_below != was_below[across])) {
            add_point(c, row[0], row[1]);
        }
        was_below[across] = is_below;
    }
    draw_points(c, "dots curve");
    free(row);
}

static void draw_rows(const subject *s, const chart *above, const chart *below, bool are_kept)
{
    const problem *const p = s->p;
    for (size_t i = are_kept ? 0 : p->m; i < p->m + (are_kept ? 0 : p->left_out); i++) {
        const point own = point_of(s, i);
        add_point(above, own.x, own.y);
        add_point(below, own.x, own.residual);
    }
    draw_points(above, are_kept ? "dots" : "dots left-out");
    draw_points(below, are_kept ? "dots" : "dots left-out");
}

static void draw_title(FILE *out, const subject *s, int top)
{
    double residual;
    const size_t worst = worst_row(s->p, s->a, s->side, &residual);
    fprintf(out, "<text class=\"name\" x=\"%d\" y=\"%d\">Fit of ", CHART_LEFT + CHART_WIDTH / 2,
            top + 26);
    put_text(out, s->is_outline ? "the model, at zero," : s->p->names[s->output], AS_XML);
    fprintf(out, " to %zu rows", s->p->rows);
    if (s->p->left_out > 0) {
        fprintf(out, "; <tspan fill=\"#c00\">%zu left out, in red</tspan>", s->p->left_out);
    }
    if (worst < s->p->m) {
        fprintf(out, "; largest residual %.3g, at line %zu", residual, s->p->lines[worst]);
    }
    fputs("</text>\n", out);
}

static void draw_side(FILE *out, const subject *s, int top)
{
    const problem *const p = s->p;
    const char *const name = p->names[s->output];
    range x = NO_RANGE;
    range y = NO_RANGE;
    range residuals = {0, 0};
    double curve_x[CURVE_POINTS];
    double curve_y[CURVE_POINTS];
    for (size_t i = 0; i < p->m + p->left_out; i++) {
        const point own = point_of(s, i);
        include(&x, own.x);
        include(&y, own.y);
        include(&residuals, own.residual);
    }
    trace_curve(s, x, curve_x, curve_y);
    for (size_t k = 0; k < CURVE_POINTS && !s->is_outline; k++) {
        include(&y, curve_y[k]);
    }
    chart above = start_chart(out, top + FIT_TOP, FIT_HEIGHT, x, y);
    chart below = start_chart(out, top + RESIDUAL_TOP, RESIDUAL_HEIGHT, x, residuals);
    draw_rows(s, &above, &below, true);
    if (p->left_out > 0) {
        draw_rows(s, &above, &below, false);
    }
    if (s->is_outline) {
        draw_outline(s, &above, x, y);
    } else {
        draw_curve(&above, curve_x, curve_y, CURVE_POINTS);
    }
    draw_curve(&below, (const double[]){x.least, x.most}, (const double[]){0, 0}, 2);
    draw_title(out, s, top);
    label_y(&above, name, s->has_one_input ? "" : ", fitted");
    label_y(&below, s->a->plane_centre ? "distance" : "residual", "");
    label_x(&below, s->has_one_input ? p->names[s->input] : name,
            s->has_one_input ? "" : ", observed");
    end_chart(&above);
    end_chart(&below);
}

void write_plot(FILE *out, const table *t, const problem *p, const answer *a)
{
    (void)t;
    const int sides = p->l < MOST_SIDES ? (int)p->l : MOST_SIDES;
    if (p->l > MOST_SIDES) {
        note("the plot shows the first %d columns of B", MOST_SIDES);
    }
    fprintf(out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %d "
            "%d\">\n<title>",
            PAGE_WIDTH, sides * SIDE_HEIGHT, PAGE_WIDTH, sides * SIDE_HEIGHT);
    put_text(out, p->names[p->n], AS_XML);
    fputs("</title>\n<style>\n"
          "text{font:12px sans-serif;fill:#333;text-anchor:middle}\n"
          ".end{text-anchor:end}.name{font-size:14px}\n"
          "path,.frame{fill:none}.grid{stroke:#e4e4e4}.frame{stroke:#777}\n"
          ".dots{stroke:#1f6fb2;stroke-width:6;stroke-linecap:round}\n"
          ".left-out{stroke:#c00;stroke-linecap:square}\n"
          ".curve{stroke:#d9570f;stroke-width:1.5}.dots.curve{stroke-width:3}\n"
          "</style>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n",
          out);
    for (int side = 0; side < sides; side++) {
        const subject s = subject_of(p, a, (size_t)side);
        draw_side(out, &s, side * SIDE_HEIGHT);
    }
    fputs("</svg>\n", out);
}
