/* The midpoint rule for exp(-x^2 / 4) = 1 / (2 pi i) int exp(z) sqrt(pi / z) exp(-sqrt(z) |x|) dz,
 * on contours z(q), -pi < q < pi, that wind upwards around the negative real axis.
 *
 * The four-digit constants are the optimal ones of Trefethen, Weideman and Schmelzer, "Talbot
 * quadratures and rational approximations" (2006). Those of the stabilized hyperbola are from
 * Jiang's paper. */
#include "soe/methods.h"
#include "soe/modes.h"

typedef struct {
    cquad z, slope; /* z(q) and z'(q) */
} contour_point;

static contour_point parabola(int terms, quad q) {
    return (contour_point){terms * cquad_of(0.1309 - 0.1194 * q * q, 0.25 * q),
                           terms * cquad_of(-2 * 0.1194 * q, 0.25)};
}

/* size (1 - sin(angle - i rate q)) */
static contour_point hyperbola(quad size, quad angle, quad rate, quad q) {
    cquad up = cquad_exp(cquad_of(rate * q, angle)), down = cquad_divide(1, up);
    cquad sine = cquad_of(0, -0.5) * (up - down), cosine = 0.5 * (up + down);
    return (contour_point){size * (1 - sine), cquad_of(0, size * rate) * cosine};
}

static contour_point talbot(int terms, quad q) {
    const quad rate = 0.6407;
    quad q_cot = 1 / rate, slope = 0; /* q cot(rate q) and its derivative, at q = 0 */
    if (q != 0) {
        cquad turn = cquad_exp(cquad_of(0, rate * q));
        quad cot = re(turn) / im(turn);
        q_cot = q * cot;
        slope = cot - rate * q * (1 + cot * cot);
    }
    return (contour_point){terms * cquad_of(0.5017 * q_cot - 0.6122, 0.2645 * q),
                           terms * cquad_of(0.5017 * slope, 0.2645)};
}

/* Past 16 terms, (1 - theta) terms stays at 12. That stops the contour from moving right, where
 * exp(z) would make the weights large. Jiang's paper prints 12 / terms for theta itself. */
static contour_point stabilized(int terms, quad q) {
    const quad angle = 0.8;
    quad one_less_theta = terms <= 16 ? 0.75 : (quad)12 / terms;
    quad reach = QUAD(acosh)(2 / (one_less_theta * im(cquad_exp(cquad_of(0, angle)))));
    return hyperbola(0.6 * QUAD_PI * one_less_theta * terms / reach, angle, reach / QUAD_PI, q);
}

static contour_point point_on(fgt1d_soe_method contour, int terms, quad q) {
    switch (contour) {
    case FGT1D_SOE_PARABOLA:
        return parabola(terms, q);
    case FGT1D_SOE_HYPERBOLA:
        return hyperbola((quad)2.246 * terms, 1.1721, 0.3443, q);
    case FGT1D_SOE_TALBOT:
        return talbot(terms, q);
    default:
        return stabilized(terms, q);
    }
}

void fgt1d_contour_sum(fgt1d_soe_method contour, int terms, fgt1d_mode *modes) {
    /* The step 2 pi / terms, times sqrt(pi) / (2 pi i). */
    cquad factor = cquad_of(0, -quad_sqrt(QUAD_PI) / terms);
    for (int k = 0; k < (terms + 1) / 2; k++) {
        quad q = QUAD_PI * (2 * k + 1 - terms % 2) / terms;
        contour_point point = point_on(contour, terms, q);
        cquad t = cquad_sqrt(point.z);
        cquad w = factor * cquad_exp(point.z) * cquad_divide(point.slope, t);
        modes[k] = q == 0 ? mode_of(re(w), re(t)) : mode_of(2 * w, t);
    }
}
