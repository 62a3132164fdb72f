/* One curve as an SVG picture, whose size is bounded however many points it has. */
#ifndef FGT1D_PLOT_PLOT_H
#define FGT1D_PLOT_PLOT_H

#include <stdbool.h>
#include <stdio.h>

typedef enum { PLOT_LINE, PLOT_LINE_FROM_ZERO, PLOT_AREA } plot_style;

typedef struct {
    const char *name;
    bool is_time; /* in seconds since 1970 UTC */
} plot_variable;

/* In any order. */
typedef struct {
    size_t count;
    const double *x, *y;
} plot_points;

/* Text may hold any bytes. */
typedef struct {
    const char *title, *subject; /* shown as "title of subject" */
    const char *note;
    plot_variable x, y;
    plot_style style;
    plot_points curve;          /* at least one point; y may be -inf */
    plot_points data;           /* some of these are drawn behind the curve */
    const double *data_weights; /* NULL, or 0 for a point to leave out */
} plot;

/* A failed write leaves the stream's error flag set. */
void write_plot(FILE *stream, const plot *figure);

#endif
