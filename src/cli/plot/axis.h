/* The range of an axis, and its round ticks. Long doubles hold any difference of two doubles, and
 * can place ticks between neighbouring ones. */
#ifndef FGT1D_PLOT_AXIS_H
#define FGT1D_PLOT_AXIS_H

#include <stdbool.h>

enum { MAX_INTERVALS = 8, MAX_TICKS = MAX_INTERVALS + 2, LABEL_SIZE = 40 };

typedef struct {
    long double value;
    char label[LABEL_SIZE];
    char date[LABEL_SIZE]; /* of the first time of day on each date; otherwise empty */
} tick;

/* Start from zeros, and low below high. */
typedef struct {
    long double low, high;
    double start, end; /* the pixels of low and high */
    int n_ticks;
    tick ticks[MAX_TICKS];
    /* These follow the axis's name: what was taken from every label, and what the labels count. */
    char offset[2 * LABEL_SIZE], unit[2 * LABEL_SIZE];
} axis;

void place_number_ticks(axis *line);
void place_time_ticks(axis *line);

/* For seconds into a period of times, which starts at 1970-01-01 00:00 UTC. */
void place_phase_ticks(axis *line, double period);

static inline double share_of(const axis *line, long double value) {
    return (double)((value - line->low) / (line->high - line->low));
}

static inline double pixel_of(const axis *line, long double value) {
    return line->start + share_of(line, value) * (line->end - line->start);
}

#endif
