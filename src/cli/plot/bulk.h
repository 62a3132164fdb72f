/* The part of an axis that a plot shows, where tails or outliers would squeeze the rest flat. */
#ifndef FGT1D_PLOT_BULK_H
#define FGT1D_PLOT_BULK_H

#include "histogram.h"
#include "plot.h"

/* Leaves out at most this share of the weight at each end. */
interval central_interval(const histogram *samples, double share);

/* The extent of the samples that are not far out. None within kernel_width of the middle is. */
interval find_bulk(const histogram *samples, double kernel_width);

/* A window that shows what is wanted and cuts through no bin, or else the whole, if cropping would
 * gain little. */
interval choose_window(const histogram *samples, interval wanted, interval whole);

/* Adds a remark that counts the samples beyond the window on one of the figure's axes, if any. */
void remark_on_outside(plot *figure, const plot_variable *variable, const histogram *samples,
                       interval window);

/* Adds a remark if one value of x has most of the weight. */
void remark_on_ties(plot *figure, const histogram *samples);

#endif
