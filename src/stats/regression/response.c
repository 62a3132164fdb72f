#include "stats/regression/response.h"

#include "base/memory.h"
#include "base/sampling.h"

#include <stdlib.h>

/* The median of so many is within a few percentiles of the true one. */
enum { DRAWS = 255 };

static int compare(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* The lower median of drawn values. A draw without weight gives way to the rows up to the next
 * one, so that a lone weight is found. With magnitudes, that of their sizes, without zeros. */
static double rough_median(fgt1d_rows rows, bool magnitudes) {
    double draws[DRAWS];
    size_t count = 0;
    int64_t size = min_count(rows.n, DRAWS);
    for (int64_t k = 0; k < size; k++) {
        int64_t end = sampled_index(rows.n, size, (k + 1) % size) + (k + 1 == size ? rows.n : 0);
        for (int64_t at = sampled_index(rows.n, size, k); at < end; at++) {
            int64_t i = at < rows.n ? at : at - rows.n;
            if (!(weight_of(rows, i) > 0) || (magnitudes && rows.y[i] == 0)) continue;
            draws[count++] = magnitudes ? fabs(rows.y[i]) : rows.y[i];
            break;
        }
    }
    qsort(draws, count, sizeof *draws, compare);
    return count ? draws[(count - 1) / 2] : 0;
}

fgt1d_status fgt1d_centre_response(fgt1d_response *response, fgt1d_rows rows, fgt1d_survey survey) {
    *response = (fgt1d_response){0};
    double *centred = response->centred = fgt1d_allocate(rows.n, sizeof *centred);
    if (!centred) return fail_memory();
    double largest = fmax(fmax(-survey.lowest, survey.highest), 0x1p-1000),
           scale = ldexp(1, -ilogb(largest)), level = rough_median(rows, false) * scale;
    largest = 0;
    for (int64_t i = 0; i < rows.n; i++) {
        centred[i] = weight_of(rows, i) > 0 ? rows.y[i] * scale - level : 0;
        largest = fabs(centred[i]) > largest ? fabs(centred[i]) : largest;
    }
    rows.y = centred;
    *response = (fgt1d_response){centred, scale, level, rough_median(rows, true), largest};
    return FGT1D_OK;
}
