#ifndef FGT1D_DEMO_DENSITY_H
#define FGT1D_DEMO_DENSITY_H

#include "points.h"

/* Draws the points' density on standard output, and as SVG at path. Returns false after saying why
 * not. */
bool show_density(const points *data, double bandwidth, const char *path);

#endif
