/* One curve as an SVG picture, whose size is bounded however many points it has. */
#ifndef FGT1D_PLOT_PLOT_H
#define FGT1D_PLOT_PLOT_H

#include "interval.h"

#include <stdio.h>

typedef enum { PLOT_LINE, PLOT_LINE_FROM_ZERO, PLOT_AREA } plot_style;

typedef struct {
    const char *name;
    bool is_time;  /* in seconds since 1970 UTC */
    double period; /* above 0: the values are seconds into a period of times */
} plot_variable;

/* In any order. */
typedef struct {
    size_t count;
    const double *x, *y;
} plot_points;

/* A curve is drawn only within reach of these intervals, and breaks between them. */
typedef struct {
    size_t count;         /* 0 for a curve that is drawn everywhere */
    const interval *list; /* disjoint and ascending */
    double reach;
} plot_support;

enum { MOST_REMARKS = 4, REMARK_SIZE = 256 };

/* Text may hold any bytes. */
typedef struct {
    const char *title, *subject; /* shown as "title of subject" */
    const char *note;
    int n_remarks;
    char remarks[MOST_REMARKS][REMARK_SIZE]; /* a line each, below the note */
    plot_variable x, y;
    plot_style style;
    plot_points curve;    /* at least one point; y may be -inf, or NaN for none */
    const double *errors; /* NULL, or the standard error of each, for a band about the curve */
    plot_support support;
    plot_points data;           /* some of these are drawn behind the curve */
    const double *data_weights; /* NULL, or 0 for a point to leave out */
    interval data_window;       /* the y of those that may be drawn */
} plot;

void add_remark(plot *figure, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* A failed write leaves the stream's error flag set. */
void write_plot(FILE *stream, const plot *figure);

#endif
