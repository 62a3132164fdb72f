/* The demo's input. A function that returns false has said why. */
#ifndef FGT1D_DEMO_POINTS_H
#define FGT1D_DEMO_POINTS_H

#include "input/input.h"

#include <stddef.h>

typedef struct {
    size_t count;
    double *positions, *strengths; /* the caller frees both, after a failure too */
    char name[INPUT_NAME_SIZE];
    bool is_time;
} points;

/* Positions and strengths uniform on [0, 1), the same on every run. */
bool generate_points(points *data, size_t count);

/* Unit strengths at the values of a column, less the missing ones. */
bool read_points(points *data, const char *path, const char *column);

/* The rule nrd0, or 1 where it fails, within limits that keep its square a positive double. */
double rule_of_thumb_bandwidth(const points *data);

#endif
