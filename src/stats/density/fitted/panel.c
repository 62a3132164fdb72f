#include "stats/density/fitted/panel.h"

#include <math.h>
#include <stdbool.h>

enum { DEGREE = PANEL_POINTS - 1 };

double fgt1d_panel_point(int k) { return sin(M_PI * (2 * k - DEGREE) / (2 * DEGREE)); }

double fgt1d_interpolate(const double *values, double *powers) {
    double points[PANEL_POINTS], chebyshev[PANEL_POINTS] = {0};
    for (int i = 0; i <= DEGREE; i++) points[i] = fgt1d_panel_point(i);
    /* T_k at point i is (-1)^k cos(pi k i / DEGREE). The ends count half, in both i and k. */
    for (int k = 0; k <= DEGREE; k++) {
        for (int i = 0; i <= DEGREE; i++) {
            int angle = k * i % (2 * DEGREE);
            double cosine = -points[angle <= DEGREE ? angle : 2 * DEGREE - angle];
            chebyshev[k] += (i % DEGREE ? 2 : 1) * (values[i] - values[0]) * cosine;
        }
        chebyshev[k] /= (k % 2 ? -DEGREE : DEGREE) * (k % DEGREE ? 1 : 2);
    }
    chebyshev[0] += values[0];
    /* T_(k+1) = 2 s T_k - T_(k-1), and T_(-1) = T_1. */
    double now[PANEL_POINTS] = {1}, before[PANEL_POINTS] = {0, 1};
    for (int j = 0; j <= DEGREE; j++) powers[j] = 0;
    for (int k = 0; k <= DEGREE; k++)
        for (int j = DEGREE; j >= 0; j--) {
            powers[j] += chebyshev[k] * now[j];
            double next = (j ? 2 * now[j - 1] : 0) - before[j];
            before[j] = now[j];
            now[j] = next;
        }
    return fabs(chebyshev[DEGREE - 1]) + fabs(chebyshev[DEGREE]);
}

/* The derivative is monotone between its own turning points, so each stretch has at most one root.
 */
int fgt1d_turning_points(const double *powers, int count, double *points) {
    double slope[PANEL_POINTS] = {0}, ends[PANEL_POINTS + 1] = {-1}, others = 0;
    for (int k = 1; k < count; k++) slope[k - 1] = k * powers[k];
    for (int k = 1; k < count - 1; k++) others += fabs(slope[k]);
    if (!(others > fabs(slope[0]))) return 0;
    int stretches = 1 + fgt1d_turning_points(slope, count - 1, ends + 1), found = 0;
    ends[stretches] = 1;
    for (int k = 0; k < stretches; k++) {
        double low = ends[k], high = ends[k + 1];
        bool rising = polynomial_at(slope, count - 1, low) < 0;
        if (rising == (polynomial_at(slope, count - 1, high) < 0)) continue;
        /* The value at a turning point has twice the digits of its place. */
        while (high - low > 0x1p-30) {
            double middle = (low + high) / 2;
            *((polynomial_at(slope, count - 1, middle) < 0) == rising ? &low : &high) = middle;
        }
        points[found++] = low;
    }
    return found;
}
