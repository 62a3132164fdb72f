/* The curve of a plot. Of the points in each half-pixel slice it draws the first, the last, the
 * lowest and the highest, which looks the same as drawing them all. */
#ifndef FGT1D_PLOT_CURVE_H
#define FGT1D_PLOT_CURVE_H

#include "axis.h"
#include "plot.h"

/* The extent of the curve's x, and of those of its y that are drawn. */
void measure_curve(const plot *figure, interval *x, interval *y);

/* Widens the y that are shown to take in the band, but for where it flares and would flatten them.
 */
interval measure_band(const plot *figure, interval shown);

bool has_visible_gap(const plot *figure);

/* The line, and any band, breaks at gaps in the support. It also breaks where y is -inf, and marks
 * along the bottom show where that is. */
void draw_curve(FILE *stream, const plot *figure, const axis *x, const axis *y);

#endif
