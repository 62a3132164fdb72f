/* The demo's input. A function that returns false has said why. */
#ifndef FGT1D_DEMO_POINTS_H
#define FGT1D_DEMO_POINTS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t count;
    double *positions, *strengths; /* the caller frees both, after a failure too */
} points;

/* Positions and strengths uniform on [0, 1), the same on every run. */
bool generate_points(points *data, size_t count);

/* Unit strengths at the values of a column, less the missing ones. */
bool read_points(points *data, const char *path, const char *column);

/* 0.9 min(sd, IQR / 1.34) n^(-1/5), with fallbacks that keep its square a positive double. */
double rule_of_thumb_bandwidth(const points *data);

#endif
