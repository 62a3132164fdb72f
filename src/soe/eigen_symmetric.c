/* Jacobi's method. It skips what is already negligible, which suits matrices of low rank. */
#include "soe/eigen.h"

static void rotate_rows(int n, quad *a, quad *b, quad cosine, quad sine) {
    for (int k = 0; k < n; k++) {
        quad first = a[k];
        a[k] = cosine * first - sine * b[k];
        b[k] = sine * first + cosine * b[k];
    }
}

static void annihilate(int n, quad *matrix, quad *vectors, int p, int q) {
    quad *row_p = matrix + p * n, *row_q = matrix + q * n;
    quad pp = row_p[p], pq = row_p[q], qq = row_q[q], cot_twice = (qq - pp) / (2 * pq);
    quad root = quad_sqrt(1 + cot_twice * cot_twice);
    quad tangent = 1 / (cot_twice < 0 ? cot_twice - root : cot_twice + root);
    quad cosine = 1 / quad_sqrt(1 + tangent * tangent);
    rotate_rows(n, row_p, row_q, cosine, tangent * cosine);
    rotate_rows(n, vectors + p * n, vectors + q * n, cosine, tangent * cosine);
    row_p[p] = pp - tangent * pq;
    row_q[q] = qq + tangent * pq;
    row_p[q] = row_q[p] = 0;
    for (int k = 0; k < n; k++) {
        matrix[k * n + p] = row_p[k];
        matrix[k * n + q] = row_q[k];
    }
}

static void swap(quad *a, quad *b) {
    quad first = *a;
    *a = *b;
    *b = first;
}

static void sort_by_size(int n, quad *values, quad *vectors) {
    for (int i = 0; i < n; i++) {
        int largest = i;
        for (int j = i + 1; j < n; j++)
            if (quad_abs(values[j]) > quad_abs(values[largest])) largest = j;
        swap(&values[i], &values[largest]);
        for (int k = 0; k < n; k++) swap(&vectors[i * n + k], &vectors[largest * n + k]);
    }
}

bool fgt1d_symmetric_eigen(int n, quad *matrix, quad *values, quad *vectors) {
    enum { MOST_SWEEPS = 60 }; /* only a guard: the method converges quadratically */
    quad negligible = 0;
    for (int i = 0; i < n * n; i++) {
        negligible = quad_max(negligible, QUAD_EPSILON * quad_abs(matrix[i]));
        vectors[i] = i / n == i % n;
    }
    bool diagonal = false;
    for (int sweep = 0; sweep < MOST_SWEEPS && !diagonal; sweep++) {
        diagonal = true;
        for (int p = 0; p < n; p++)
            for (int q = p + 1; q < n; q++) {
                if (quad_abs(matrix[p * n + q]) <= negligible) continue;
                annihilate(n, matrix, vectors, p, q);
                diagonal = false;
            }
    }
    for (int i = 0; i < n; i++) values[i] = matrix[i * n + i];
    sort_by_size(n, values, vectors);
    return diagonal;
}
