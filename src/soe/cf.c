/* The Caratheodory-Fejer approximation exp(z) ~ constant + sum_k c_k / (z - z_k) on z <= 0. In the
 * Gaussian's contour integral, its residues give w_k = -c_k sqrt(pi / z_k) and t_k = sqrt(z_k).
 *
 * z = SCALE ((1 - s) / (1 + s))^2 takes the unit circle to that half line, and there
 * exp(z) = a_0 + sum_j a_j (s^j + s^-j). Take the eigenvector v of the Hankel matrix a_(i+j+1) for
 * the eigenvalue that has n larger ones. The polynomial v(s) then has n roots inside the circle,
 * and they are the poles of N(s) / v(s), where N_p = sum_j a_j v_(p+j). */
#include "soe/eigen.h"
#include "soe/methods.h"
#include "soe/modes.h"

#include <stdlib.h>

/* The series is cut where a_j is far below the error, about 9.29^-n. */
#define ORDER_FOR(terms) (28 + 4 * (terms))
enum {
    SCALE = 9, /* Trefethen, Weideman and Schmelzer's (2006), with which the a_j fall quickly */
    MAX_ORDER = ORDER_FOR(MAX_CF_TERMS),
    ANGLES = 256 /* a_j is aliased with a_(2 ANGLES - j), far beyond MAX_ORDER */
};

typedef struct {
    int terms, order;
    quad series[MAX_ORDER + 1];
    quad vectors[MAX_CF_TERMS + 1][MAX_ORDER]; /* the leading eigenvectors; the last is v */
    cquad shift[MAX_CF_TERMS * MAX_CF_TERMS], roots[MAX_CF_TERMS];
} workspace;

/* The midpoint rule over half of the circle, on which z = -SCALE tan^2(angle / 2). */
static void fill_series(int order, quad *series) {
    for (int j = 0; j <= order; j++) series[j] = 0;
    for (int i = 0; i < ANGLES; i++) {
        cquad s = cquad_exp(cquad_of(0, QUAD_PI * (2 * i + 1) / (2 * ANGLES)));
        cquad term = QUAD(exp)(SCALE * (re(s) - 1) / (re(s) + 1)) / ANGLES;
        for (int j = 0; j <= order; j++, term *= s) series[j] += re(term);
    }
}

static quad dot(int length, const quad *a, const quad *b) {
    quad total = 0;
    for (int i = 0; i < length; i++) total += a[i] * b[i];
    return total;
}

/* Each eigenvalue is about 9 times the next, so a power iteration gains a digit a step. 30
 * of them are most of binary128's 34, and Gram-Schmidt done twice is orthogonal to rounding. */
static void find_vector(workspace *work, int index) {
    enum { STEPS = 30, ORTHOGONALISATIONS = 2 };
    int order = work->order;
    quad *v = work->vectors[index], next[MAX_ORDER];
    for (int i = 0; i < order; i++) v[i] = (quad)1 / (i + 1);
    for (int step = 0; step < STEPS; step++) {
        for (int i = 0; i < order; i++) next[i] = dot(order - i, work->series + i + 1, v);
        for (int j = 0; j < ORTHOGONALISATIONS * index; j++) {
            const quad *earlier = work->vectors[j % index];
            quad along = dot(order, earlier, next);
            for (int i = 0; i < order; i++) next[i] -= along * earlier[i];
        }
        quad scale = 1 / quad_sqrt(dot(order, next, next));
        for (int i = 0; i < order; i++) v[i] = scale * next[i];
    }
}

static cquad polynomial(int length, const quad *coefficients, cquad s, cquad *slope) {
    cquad value = *slope = 0;
    for (int p = length - 1; p >= 0; p--) {
        *slope = *slope * s + value;
        value = value * s + coefficients[p];
    }
    return value;
}

/* The shift by one place, seen in the earlier eigenvectors, has eigenvalues near the roots inside
 * the circle. Aberth's iteration finishes them. */
static bool find_roots(workspace *work) {
    enum { MOST_SWEEPS = 50 };       /* only a guard: the iteration converges cubically */
    const double negligible = 1e-18; /* a hundredth of a double's rounding */
    int n = work->terms;
    cquad *roots = work->roots;
    for (int i = 0; i < n * n; i++)
        work->shift[i] = dot(work->order - 1, work->vectors[i / n], work->vectors[i % n] + 1);
    if (!fgt1d_general_eigen(n, work->shift, roots)) return false;
    for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
        bool converged = true;
        for (int k = 0; k < n; k++) {
            cquad slope, value = polynomial(work->order, work->vectors[n], roots[k], &slope);
            for (int j = 0; j < n; j++)
                if (j != k) slope -= cquad_divide(value, roots[k] - roots[j]);
            cquad correction = cquad_divide(value, slope);
            roots[k] -= correction;
            converged &= cquad_abs(correction) < negligible && cquad_norm(roots[k]) < 1;
        }
        if (converged) return true;
    }
    return false;
}

static bool construct(workspace *work, int terms, fgt1d_mode *modes) {
    int order = ORDER_FOR(terms);
    work->terms = terms;
    work->order = order;
    fill_series(order, work->series);
    for (int index = 0; index <= terms; index++) find_vector(work, index);
    if (!find_roots(work)) return false;

    const quad *v = work->vectors[terms];
    quad numerator[MAX_ORDER];
    for (int p = 0; p < order; p++) numerator[p] = dot(order - p - 1, work->series + 1, v + p + 1);
    cquad w[MAX_CF_TERMS], t[MAX_CF_TERMS];
    for (int k = 0; k < terms; k++) {
        cquad s = work->roots[k], slope, above = polynomial(order, numerator, s, &slope);
        polynomial(order, v, s, &slope);
        t[k] = quad_sqrt(SCALE) * cquad_divide(1 - s, 1 + s);
        /* c_k is the residue in s times dz/ds = -4 z / (1 - s^2). */
        w[k] = 4 * quad_sqrt(QUAD_PI) * cquad_divide(above * t[k], slope * (1 - s * s));
    }
    fgt1d_mode folded[MAX_CF_TERMS];
    int count = fgt1d_fold_terms(terms, w, t, folded);
    if (count != (terms + 1) / 2) return false;
    for (int k = 0; k < count; k++) modes[k] = folded[k];
    return true;
}

fgt1d_status fgt1d_cf_sum(int terms, fgt1d_mode *modes) {
    workspace *work = malloc(sizeof *work);
    if (!work) return FGT1D_ERROR_MEMORY;
    bool converged = construct(work, terms, modes);
    free(work);
    return converged ? FGT1D_OK : FGT1D_ERROR_UNSUPPORTED;
}
