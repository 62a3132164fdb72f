#include "soe/projection.h"

#include <string.h>

static void fill_decays(projection *fit) {
    for (int k = 0; k < fit->sum.modes; k++)
        for (int i = 0; i < fit->samples; i++)
            fit->decay[k][i] = cquad_exp(-fit->x[i] * fit->sum.t[k]);
}

void fgt1d_projection_resample(projection *fit) {
    for (int i = 0; i < fit->samples; i++)
        fit->target[i] = fgt1d_fitted_kernel(fit->sum.kernel, fit->x[i]);
    fill_decays(fit);
}

/* The slow modes have the large weights. They come last, so that they are rounded first. */
static int column_of(const projection *fit, int mode) {
    return fit->levelled + 2 * (fit->sum.modes - 1 - mode);
}

static void fill_basis(projection *fit) {
    qr_matrix *basis = &fit->basis;
    int modes = fit->sum.modes;
    basis->rows = fit->samples + 2 * modes;
    basis->columns = fit->levelled + 2 * modes;
    memset(basis->column, 0, (size_t)basis->columns * sizeof *basis->column);
    for (int i = 0; fit->levelled && i < fit->samples; i++)
        basis->column[0][i] = i % 2 ? fit->scale[i] : -fit->scale[i];
    for (int k = 0; k < modes; k++) {
        quad *real = basis->column[column_of(fit, k)];
        quad *imaginary = basis->column[column_of(fit, k) + 1];
        for (int i = 0; i < fit->samples; i++) {
            real[i] = fit->scale[i] * re(fit->decay[k][i]);
            imaginary[i] = -fit->scale[i] * im(fit->decay[k][i]);
        }
        real[fit->samples + 2 * k] = imaginary[fit->samples + 2 * k + 1] = fit->ridge[k];
    }
}

static void solve(projection *fit, bool to_doubles) {
    qr_matrix *basis = &fit->basis;
    quad unknowns[QR_MAX_COLUMNS], squares = 0;
    fill_basis(fit);
    for (int i = 0; i < basis->rows; i++)
        fit->reflected[i] = i < fit->samples ? fit->scale[i] * fit->target[i] : 0;
    fgt1d_qr_factor(basis);
    fgt1d_qr_reflect(basis, fit->reflected);
    fgt1d_qr_solve(basis, fit->reflected, to_doubles, unknowns);
    for (int k = 0; k < fit->sum.modes; k++)
        fit->sum.w[k] = cquad_of(unknowns[column_of(fit, k)], unknowns[column_of(fit, k) + 1]);
    for (int i = basis->columns; i < basis->rows; i++)
        squares += fit->reflected[i] * fit->reflected[i];
    fit->residual = quad_sqrt(squares);
}

void fgt1d_projection_solve(projection *fit) { solve(fit, false); }

/* Kaufman's Jacobian: the sum's derivatives by Re t_k and Im t_k, less what the weights can fit. */
static void fill_slopes(projection *fit) {
    const qr_matrix *basis = &fit->basis;
    qr_matrix *slopes = &fit->slopes;
    slopes->rows = basis->rows - basis->columns;
    slopes->columns = 2 * fit->sum.modes;
    for (int j = 0; j < slopes->columns; j++) {
        quad slope[QR_MAX_ROWS] = {0};
        cquad w = fit->sum.w[j / 2] * (j % 2 ? cquad_of(0, -1) : -1);
        for (int i = 0; i < fit->samples; i++) {
            cquad decay = fit->decay[j / 2][i];
            slope[i] = fit->scale[i] * fit->x[i] * (re(w) * re(decay) - im(w) * im(decay));
        }
        fgt1d_qr_reflect(basis, slope);
        memcpy(slopes->column[j], slope + basis->columns, (size_t)slopes->rows * sizeof *slope);
    }
}

/* Takes Re t_k out of the step if it is at its bound and descent would cross it. */
static bool hold_at_bound(projection *fit, int k, const quad *wanted) {
    if (re(fit->sum.t[k]) > fit->least_rate) return false;
    quad *slope = fit->slopes.column[2 * k], pull = 0;
    for (int i = 0; i < fit->slopes.rows; i++) pull += slope[i] * wanted[i];
    if (pull < 0) memset(slope, 0, sizeof *fit->slopes.column);
    return pull < 0;
}

/* Minimises |R move - wanted|^2 + |damping move|^2, with the R of the slopes. */
static void find_move(projection *fit, const quad *wanted, quad damping, quad *move) {
    qr_matrix *damped = &fit->damped;
    int n = fit->slopes.columns;
    quad right[2 * QR_MAX_COLUMNS] = {0};
    damped->rows = 2 * n;
    damped->columns = n;
    for (int j = 0; j < n; j++) {
        for (int i = 0; i < 2 * n; i++) damped->column[j][i] = i < j ? fit->slopes.column[j][i] : 0;
        damped->column[j][j] = fit->slopes.diagonal[j];
        damped->column[j][n + j] = damping;
        right[j] = wanted[j];
    }
    fgt1d_qr_factor(damped);
    fgt1d_qr_reflect(damped, right);
    fgt1d_qr_solve(damped, right, false, move);
}

/* The new nodes z are the roots of prod_j (z - t_j) (1 - sum_j move_j / (z - t_j)), conjugates
 * included, by Weierstrass's iteration. To first order they are t + move, but the error is far
 * nearer linear in this polynomial than in its roots. */
static void relocate(int modes, const cquad *t, const quad *move, cquad *z) {
    enum { MOST_SWEEPS = 16 };
    for (int k = 0; k < modes; k++) z[k] = t[k] + cquad_of(move[2 * k], move[2 * k + 1]);
    quad largest = 1; /* of the squared corrections; 1e-20 is far below the nodes' final grid */
    for (int sweep = 0; sweep < MOST_SWEEPS && largest > 1e-40; sweep++) {
        largest = 0;
        for (int k = 0; k < modes; k++) {
            cquad product = 1, value = 1, others = cquad_of(0, 2 * im(z[k]));
            for (int j = 0; j < modes; j++) {
                cquad shift = cquad_of(move[2 * j], move[2 * j + 1]);
                cquad near = z[k] - t[j], far = z[k] - cquad_conj(t[j]), pair = near * far;
                value = value * pair - product * (shift * far + cquad_conj(shift) * near);
                product *= pair;
                if (j != k) others *= (z[k] - z[j]) * (z[k] - cquad_conj(z[j]));
            }
            cquad correction = cquad_divide(value, others);
            z[k] -= correction;
            largest = quad_max(largest, cquad_norm(correction));
        }
    }
}

bool fgt1d_projection_step(projection *fit) {
    /* Levenberg and Marquardt's rule. Its factors, its floor and this limit are empirical. */
    enum { ATTEMPTS = 8 };
    const fitted_sum start = fit->sum;
    quad residual = fit->residual, wanted[QR_MAX_ROWS], move[QR_MAX_COLUMNS];
    fill_slopes(fit);
    memcpy(wanted, fit->reflected + fit->basis.columns, (size_t)fit->slopes.rows * sizeof *wanted);
    bool held[FIT_MAX_MODES];
    for (int k = 0; k < start.modes; k++) held[k] = hold_at_bound(fit, k, wanted);
    fgt1d_qr_factor(&fit->slopes);
    fgt1d_qr_reflect(&fit->slopes, wanted);
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        /* In units of the residual, one damping suits errors of 1e-3 and of 1e-16. */
        find_move(fit, wanted, fit->damping * residual, move);
        relocate(start.modes, start.t, move, fit->sum.t);
        for (int k = 0; k < start.modes; k++) {
            cquad t = fit->sum.t[k];
            bool stays = held[k] || re(t) < fit->least_rate;
            fit->sum.t[k] = cquad_of(stays ? fit->least_rate : re(t), quad_abs(im(t)));
        }
        fill_decays(fit);
        solve(fit, false);
        if (fit->residual < residual) {
            fit->damping = quad_max(fit->damping / 2, 1e-3);
            return true;
        }
        fit->damping *= 4;
    }
    fit->sum = start;
    fill_decays(fit);
    solve(fit, false);
    return false;
}

void fgt1d_projection_round(projection *fit) {
    /* The weights absorb a shift this small, and a grid this coarse hides the last bits of libm. */
    const quad grid = 0x1p36;
    cquad *t = fit->sum.t;
    for (int k = 0; k < fit->sum.modes; k++)
        t[k] = cquad_of(QUAD(rint)(re(t[k]) * grid) / grid, QUAD(rint)(im(t[k]) * grid) / grid);
    fill_decays(fit);
    solve(fit, true);
}

quad fgt1d_projection_error(const projection *fit, int sample) {
    quad error = -fit->target[sample];
    for (int k = 0; k < fit->sum.modes; k++) error += re(fit->sum.w[k] * fit->decay[k][sample]);
    return error;
}
