/* The curve of a plot. Of the points in each half-pixel slice it draws the first, the last, the
 * lowest and the highest, which looks the same as drawing them all. */
#ifndef FGT1D_PLOT_CURVE_H
#define FGT1D_PLOT_CURVE_H

#include "axis.h"
#include "plot.h"

/* The line breaks where y is -inf, and marks along the bottom show where that is. */
void draw_curve(FILE *stream, const plot *figure, const axis *x, const axis *y);

#endif
