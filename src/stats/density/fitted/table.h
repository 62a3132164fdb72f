/* A function of position, for one call. If the call is long, the function is first interpolated on
 * panels over the bulk of the samples. */
#ifndef FGT1D_STATS_DENSITY_FITTED_TABLE_H
#define FGT1D_STATS_DENSITY_FITTED_TABLE_H

#include "stats/density/fitted/panel.h"
#include "stats/density/fitted/sums.h"

typedef struct fgt1d_table_panel {
    double centre; /* NaN where no polynomial is accurate */
    double powers[PANEL_POINTS];
} fgt1d_table_panel;

typedef struct fgt1d_table {
    const fgt1d_density *density;
    fgt1d_density_function function; /* PDF, CDF, SF or STDERR */
    int64_t n_panels;
    double start, width;
    fgt1d_table_panel *panels; /* the caller frees them, even on failure */
} fgt1d_table;

/* For about so many look-ups. */
fgt1d_status fgt1d_table_create(fgt1d_table *table, const fgt1d_runtime *runtime,
                                const fgt1d_density *density, fgt1d_density_function function,
                                int64_t uses);

/* At any x but a NaN. The logarithm is of the PDF, or of a tail within the support. */
double fgt1d_table_value(const fgt1d_table *table, double x);
double fgt1d_table_log(const fgt1d_table *table, double x);

#endif
