/* Balanced truncation. The Hankel operator with kernel f(x + y) is symmetric, and for a sum of n
 * terms it acts on the n functions Re and Im exp(-t_k x). In an orthonormal basis of them, let H be
 * its matrix, H' that of the kernel f'(x + y), and g the coordinates of f. Then f has the Laplace
 * transform g^T (s H - H')^-1 g, and the reduced sum keeps the leading eigenvectors of H. */
#include "soe/eigen.h"
#include "soe/methods.h"
#include "soe/modes.h"

#include <stdlib.h>

enum { MAX_TERMS = 2 * MAX_REDUCED_MODES };

/* A function in the span is held as its inner products with exp(-t_k x), one to a mode. */
typedef cquad moments[MAX_REDUCED_MODES];

typedef struct {
    int modes, rank, kept;
    cquad w[MAX_REDUCED_MODES], t[MAX_REDUCED_MODES];
    moments basis[MAX_TERMS], leading[MAX_TERMS];
    quad values[MAX_TERMS], hankel[MAX_TERMS * MAX_TERMS], vectors[MAX_TERMS * MAX_TERMS];
    cquad system[MAX_TERMS * MAX_TERMS], poles[MAX_TERMS], shifted_poles[MAX_TERMS];
    cquad reduced_w[MAX_TERMS], reduced_t[MAX_TERMS];
    fgt1d_mode folded[MAX_TERMS];
} workspace;

/* Function 2k is Re exp(-t_k x), and function 2k + 1 is Im exp(-t_k x). */
static quad part(const cquad *function, int j) {
    return j % 2 ? im(function[j / 2]) : re(function[j / 2]);
}

static cquad inner_product(const workspace *work, int j, int k) {
    cquad same = cquad_divide(0.5, work->t[j / 2] + work->t[k]);
    cquad mirrored = cquad_divide(0.5, cquad_conj(work->t[j / 2]) + work->t[k]);
    return j % 2 ? cquad_of(0, 1) * (mirrored - same) : mirrored + same;
}

/* Cholesky's method with pivoting, which passes over real and repeated nodes' missing functions. */
static void find_basis(workspace *work) {
    int functions = 2 * work->modes;
    quad left[MAX_TERMS], size[MAX_TERMS];
    for (int j = 0; j < functions; j++) {
        cquad own = inner_product(work, j, j / 2);
        left[j] = j % 2 ? im(own) : re(own);
        size[j] = 0.5 / re(work->t[j / 2]);
    }
    for (work->rank = 0; work->rank < functions; work->rank++) {
        int pivot = 0;
        for (int j = 1; j < functions; j++)
            if (left[j] * size[pivot] > left[pivot] * size[j]) pivot = j;
        if (left[pivot] <= 4 * functions * QUAD_EPSILON * size[pivot]) return;
        cquad *next = work->basis[work->rank];
        quad scale = 1 / quad_sqrt(left[pivot]);
        for (int k = 0; k < work->modes; k++) {
            cquad rest = inner_product(work, pivot, k);
            for (int i = 0; i < work->rank; i++)
                rest -= part(work->basis[i], pivot) * work->basis[i][k];
            next[k] = scale * rest;
        }
        for (int j = 0; j < functions; j++) left[j] -= part(next, j) * part(next, j);
        left[pivot] = 0;
    }
}

/* The integral of a(x) f(x + y) b(y), or of the same with f'. Without b, of a(x) f(x). */
static quad pairing(const workspace *work, const cquad *a, const cquad *b, bool derivative) {
    quad total = 0;
    for (int k = 0; k < work->modes; k++) {
        cquad term = b ? work->w[k] * a[k] * b[k] : work->w[k] * a[k];
        total += derivative ? -re(term * work->t[k]) : re(term);
    }
    return total;
}

/* Twice the sum of the dropped singular values bounds the change in the Laplace transform. */
static bool find_leading(workspace *work, quad tolerance) {
    int n = work->rank;
    for (int i = 0; i < n; i++)
        for (int j = 0; j <= i; j++)
            work->hankel[i * n + j] = work->hankel[j * n + i] =
                pairing(work, work->basis[i], work->basis[j], false);
    if (!fgt1d_symmetric_eigen(n, work->hankel, work->values, work->vectors)) return false;
    quad dropped = 0;
    for (work->kept = n; work->kept > 0; work->kept--) {
        dropped += 2 * quad_abs(work->values[work->kept - 1]);
        if (dropped > tolerance) break;
    }
    for (int i = 0; i < work->kept; i++)
        for (int k = 0; k < work->modes; k++) {
            cquad total = 0;
            for (int j = 0; j < n; j++) total += work->vectors[i * n + j] * work->basis[j][k];
            work->leading[i][k] = total;
        }
    return true;
}

/* The roots of det(s H - H' + feedback g g^T), with H scaled to a diagonal of signs. */
static bool find_poles(workspace *work, quad feedback, cquad *poles) {
    int n = work->kept;
    quad g[MAX_TERMS];
    for (int i = 0; i < n; i++) g[i] = pairing(work, work->leading[i], NULL, false);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            quad entry = pairing(work, work->leading[i], work->leading[j], true);
            quad scale = quad_sqrt(quad_abs(work->values[i] / work->values[j])) / work->values[i];
            work->system[i * n + j] = scale * (entry - feedback * g[i] * g[j]);
        }
    return fgt1d_general_eigen(n, work->system, poles);
}

/* The ratio of the determinants with and without feedback is 1 + feedback times the transform, so
 * the residues need no eigenvectors. */
static bool find_terms(workspace *work) {
    quad feedback = 1 / quad_abs(work->values[0]);
    if (!find_poles(work, 0, work->poles) || !find_poles(work, feedback, work->shifted_poles))
        return false;
    for (int k = 0; k < work->kept; k++) {
        cquad pole = work->poles[k], residue = (pole - work->shifted_poles[k]) * (1 / feedback);
        for (int j = 0; j < work->kept; j++)
            if (j != k)
                residue *= cquad_divide(pole - work->shifted_poles[j], pole - work->poles[j]);
        work->reduced_w[k] = residue;
        work->reduced_t[k] = -pole;
    }
    return true;
}

static bool truncate_sum(workspace *work, int *n_modes, fgt1d_mode *modes, double tolerance) {
    int terms = 0;
    work->modes = *n_modes;
    for (int k = 0; k < *n_modes; k++) {
        work->w[k] = cquad_of(modes[k].w_re, modes[k].w_im);
        work->t[k] = cquad_of(modes[k].t_re, modes[k].t_im);
        terms += modes[k].t_im == 0 ? 1 : 2;
    }
    find_basis(work);
    if (!find_leading(work, tolerance)) return false;
    if (work->kept >= terms) return true;
    if (work->kept > 0 && !find_terms(work)) return false;
    int count = fgt1d_fold_terms(work->kept, work->reduced_w, work->reduced_t, work->folded);
    if (count > *n_modes) return true;
    for (int k = 0; k < count; k++)
        if (!is_finite_mode(work->folded[k]) || work->folded[k].t_re <= 0) return false;
    for (int k = 0; k < count; k++) modes[k] = work->folded[k];
    *n_modes = count;
    return true;
}

fgt1d_status fgt1d_balanced_truncation(int *n_modes, fgt1d_mode *modes, double tolerance) {
    workspace *work = malloc(sizeof *work);
    if (!work) return FGT1D_ERROR_MEMORY;
    bool converged = truncate_sum(work, n_modes, modes, tolerance);
    free(work);
    return converged ? FGT1D_OK : FGT1D_ERROR_UNSUPPORTED;
}
