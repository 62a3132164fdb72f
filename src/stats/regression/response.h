/* Responses about their typical value, so that an offset or an outlier costs no digits. */
#ifndef FGT1D_STATS_REGRESSION_RESPONSE_H
#define FGT1D_STATS_REGRESSION_RESPONSE_H

#include "stats/sample.h"

typedef struct fgt1d_response {
    double *centred; /* y scale - level */
    double scale, level;
    double typical, largest; /* of the centred values that have weight; 0 if all those are 0 */
} fgt1d_response;

/* The responses must be finite, with this survey. The rows' weights need not be checked yet. The
 * caller frees centred, even on failure. */
fgt1d_status fgt1d_centre_response(fgt1d_response *response, fgt1d_rows rows, fgt1d_survey survey);

#endif
