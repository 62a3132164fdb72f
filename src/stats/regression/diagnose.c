/* Why cross-validation chose too narrow a bandwidth. It takes errors to be independent, so where a
 * sample's neighbours or twins share its error, they predict it best.
 *
 * The thresholds are judgements, which test_fit_warnings.c holds to seeded samples of ordinary and
 * of awkward data. */
#include "base/sampling.h"
#include "stats/regression/fit.h"
#include "stats/ties.h"

/* So many tell a correlation of 0.2 from none. */

enum { DRAWS = 16384 };

/* How far point i is from the cubic through the two nearest on each side, at this stride. It is
 * scaled so that independent errors give the same size at any stride and spacing. */
static double distance_from_cubic(fgt1d_rows points, int64_t i, int64_t stride) {
    const int64_t near[] = {i - 2 * stride, i - stride, i + stride, i + 2 * stride};
    double residual = points.y[i], variance = 1;
    for (int j = 0; j < 4; j++) {
        double lagrange = 1;
        for (int k = 0; k < 4; k++)
            if (k != j)
                lagrange *=
                    (points.x[i] - points.x[near[k]]) / (points.x[near[j]] - points.x[near[k]]);
        residual -= lagrange * points.y[near[j]];
        variance += lagrange * lagrange;
    }
    return fabs(residual) / sqrt(variance);
}

typedef struct {
    double growth; /* of that distance from stride 1 to 2: 1 for independent errors, 16 for none */
    double significance; /* the sum of its increases, over the root of the sum of their squares */
    double closeness;    /* the mean of the kernel at the next point */
} neighbours;

static neighbours compare_neighbours(fgt1d_rows points, double h) {
    int64_t inner = points.n - 8, count = min_count(inner, DRAWS);
    double near = 0, far = 0, squares = 0, closeness = 0;
    for (int64_t k = 0; k < count; k++) {
        int64_t i = 4 + sampled_index(inner, count, k);
        double one = distance_from_cubic(points, i, 1), two = distance_from_cubic(points, i, 2),
               gap = (points.x[i + 1] - points.x[i]) / h;
        near += one;
        far += two;
        squares += (two - one) * (two - one);
        closeness += exp(-0.5 * gap * gap);
    }
    return (neighbours){far / near, (far - near) / sqrt(squares), closeness / (double)count};
}

/* Correlated errors give a growth near 1.5; much more is a signal with little noise. With
 * independent ones the significance has a standard deviation near 1.6, so 6 is evidence by itself.
 * Half of that will do beside a bandwidth under two spacings, and none beside one under a single
 * spacing. Fewer than 100 points can call for such bandwidths by chance. */
static bool errors_look_correlated(fgt1d_rows points, double h) {
    if (points.n < 100) return false;
    neighbours found = compare_neighbours(points, h);
    if (!(found.growth < 2.5)) return false;
    return (found.significance > 6 && found.growth > 1.1) ||
           (found.significance > 3 && found.closeness < 0.85) || found.closeness < 0.6;
}

fgt1d_status fgt1d_diagnose_fit(const fgt1d_model *model, fgt1d_rows sorted, fgt1d_rows points,
                                bool at_lower_edge, fgt1d_bandwidth_info *info) {
    if (!at_lower_edge) {
        if (errors_look_correlated(points, info->bandwidth))
            info->warnings = FGT1D_WARNING_CORRELATED;
        return FGT1D_OK;
    }
    fgt1d_ties ties;
    fgt1d_status status = fgt1d_find_ties(&model->call->runtime, &model->sample, sorted,
                                          points.x[points.n - 1] - points.x[0], &ties);
    info->warnings = ties.fraction > 0.25 ? FGT1D_WARNING_LOWER_EDGE : FGT1D_WARNING_CORRELATED;
    info->step = ties.step;
    return status;
}
