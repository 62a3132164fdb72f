/* Eigenproblems in binary128, which LAPACK does not offer. Matrices are n by n, row after row, and
 * are overwritten. A function returns false if it did not converge. */
#ifndef FGT1D_SOE_EIGEN_H
#define FGT1D_SOE_EIGEN_H

#include "soe/quad.h"

#include <stdbool.h>

/* Eigenvalues by falling size, and unit eigenvectors as the rows of vectors. */
bool fgt1d_symmetric_eigen(int n, quad *matrix, quad *values, quad *vectors);

/* Eigenvalues by falling size. */
bool fgt1d_general_eigen(int n, cquad *matrix, cquad *values);

#endif
