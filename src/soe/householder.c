#include "soe/householder.h"

/* b -= 2 v (v . b) / (v . v), where v . v = -2 v_j R_jj. */
static void reflect_once(const qr_matrix *a, int j, quad *b) {
    const quad *v = a->column[j];
    if (a->diagonal[j] == 0) return;
    quad along = 0;
    for (int i = j; i < a->rows; i++) along += v[i] * b[i];
    along /= v[j] * a->diagonal[j];
    for (int i = j; i < a->rows; i++) b[i] += along * v[i];
}

void fgt1d_qr_factor(qr_matrix *a) {
    for (int j = 0; j < a->columns; j++) {
        quad *v = a->column[j], squares = 0;
        for (int i = j; i < a->rows; i++) squares += v[i] * v[i];
        a->diagonal[j] = v[j] > 0 ? -quad_sqrt(squares) : quad_sqrt(squares);
        v[j] -= a->diagonal[j];
        for (int later = j + 1; later < a->columns; later++) reflect_once(a, j, a->column[later]);
    }
}

void fgt1d_qr_reflect(const qr_matrix *a, quad *b) {
    for (int j = 0; j < a->columns; j++) reflect_once(a, j, b);
}

void fgt1d_qr_solve(const qr_matrix *a, const quad *reflected, bool to_doubles, quad *x) {
    for (int j = a->columns - 1; j >= 0; j--) {
        quad rest = reflected[j];
        for (int later = j + 1; later < a->columns; later++) rest -= a->column[later][j] * x[later];
        x[j] = a->diagonal[j] == 0 ? 0 : rest / a->diagonal[j];
        if (to_doubles) x[j] = (double)x[j];
    }
}
