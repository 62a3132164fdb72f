/* Least squares by Householder reflections. A matrix is an array of columns. */
#ifndef FGT1D_SOE_HOUSEHOLDER_H
#define FGT1D_SOE_HOUSEHOLDER_H

#include "soe/quad.h"

#include <stdbool.h>

/* Room for the largest fit, of 14 modes: 240 samples and 28 rows of ridge, by 29 unknowns. */
enum { QR_MAX_ROWS = 288, QR_MAX_COLUMNS = 32 };

typedef struct {
    int rows, columns;
    quad column[QR_MAX_COLUMNS][QR_MAX_ROWS]; /* once factored: R above, the reflectors below */
    quad diagonal[QR_MAX_COLUMNS];            /* of R */
} qr_matrix;

void fgt1d_qr_factor(qr_matrix *a);

/* b becomes Q^T b, whose entries from a->columns on are what the columns cannot fit. */
void fgt1d_qr_reflect(const qr_matrix *a, quad *b);

/* Solves R x = reflected. With to_doubles, each unknown is rounded as it is found, last first, so
 * that the earlier ones make up for its rounding. */
void fgt1d_qr_solve(const qr_matrix *a, const quad *reflected, bool to_doubles, quad *x);

#endif
