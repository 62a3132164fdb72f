/* The shifted QR iteration, in complex arithmetic and by plane rotations throughout. */
#include "soe/eigen.h"

/* The rows and columns from first to last of an n by n matrix. */
typedef struct {
    cquad *entry;
    int n, first, last;
} block;

static cquad *at(block b, int row, int column) { return &b.entry[row * b.n + column]; }

/* A similarity by the rotation of rows p and p + 1 that takes (upper, lower) to (length, 0). The
 * rows are zero left of column left, and the columns are zero below row bottom. */
static void rotate(block b, int p, cquad upper, cquad lower, int left, int bottom) {
    if (cquad_norm(lower) == 0) return;
    quad upper_size = cquad_abs(upper), length = quad_sqrt(cquad_norm(upper) + cquad_norm(lower));
    cquad phase = upper_size == 0 ? 1 : upper * (1 / upper_size);
    quad cosine = upper_size / length;
    cquad sine = phase * cquad_conj(lower) * (1 / length), sine_conj = cquad_conj(sine);
    for (int j = left; j <= b.last; j++) {
        cquad x = *at(b, p, j), y = *at(b, p + 1, j);
        *at(b, p, j) = cosine * x + sine * y;
        *at(b, p + 1, j) = cosine * y - sine_conj * x;
    }
    for (int i = b.first; i <= bottom; i++) {
        cquad x = *at(b, i, p), y = *at(b, i, p + 1);
        *at(b, i, p) = cosine * x + sine_conj * y;
        *at(b, i, p + 1) = cosine * y - sine * x;
    }
}

static void clear_entry(block b, int row, int column, int bottom) {
    rotate(b, row - 1, *at(b, row - 1, column), *at(b, row, column), column, bottom);
    *at(b, row, column) = 0;
}

/* The eigenvalue of the last 2 by 2 block that is nearer to the corner. */
static cquad wilkinson_shift(block b) {
    int k = b.last;
    cquad corner = *at(b, k, k), half_gap = 0.5 * (*at(b, k - 1, k - 1) - corner);
    cquad product = *at(b, k - 1, k) * *at(b, k, k - 1);
    cquad root = cquad_sqrt(half_gap * half_gap + product);
    cquad larger = re(half_gap * cquad_conj(root)) < 0 ? half_gap - root : half_gap + root;
    return cquad_norm(larger) == 0 ? corner : corner - cquad_divide(product, larger);
}

static int lesser(int a, int b) { return a < b ? a : b; }

static void chase_bulge(block b, cquad shift) {
    int top = b.first;
    rotate(b, top, *at(b, top, top) - shift, *at(b, top + 1, top), top, lesser(top + 2, b.last));
    for (int row = top + 2; row <= b.last; row++)
        clear_entry(b, row, row - 2, lesser(row + 1, b.last));
}

static bool splits_above(block b, int row) {
    quad beside = cquad_norm(*at(b, row, row)) + cquad_norm(*at(b, row - 1, row - 1));
    return cquad_norm(*at(b, row, row - 1)) <= QUAD_EPSILON * QUAD_EPSILON * beside;
}

bool fgt1d_general_eigen(int n, cquad *matrix, cquad *values) {
    /* As in LAPACK, every tenth sweep takes an exceptional shift. The limit is only a guard. */
    enum { MOST_SWEEPS = 100, EXCEPTIONAL_PERIOD = 10 };
    block b = {matrix, n, 0, n - 1};
    for (int column = 0; column < n; column++)
        for (int row = n - 1; row > column + 1; row--) clear_entry(b, row, column, n - 1);

    for (; b.last >= 0; b.last--) {
        for (int sweep = 1;; sweep++) {
            b.first = b.last;
            while (b.first > 0 && !splits_above(b, b.first)) b.first--;
            if (b.first == b.last) break;
            if (sweep > MOST_SWEEPS) return false;
            /* A symmetry of the spectrum can hold the shift still. 0.6 + 0.8i is any turn
             * off both axes. */
            cquad offset = sweep % EXCEPTIONAL_PERIOD ? 0 : *at(b, b.last, b.last - 1);
            chase_bulge(b, wilkinson_shift(b) + cquad_of(0.6, 0.8) * offset);
        }
        cquad value = *at(b, b.last, b.last);
        int place = b.last;
        for (; place < n - 1 && cquad_norm(values[place + 1]) > cquad_norm(value); place++)
            values[place] = values[place + 1];
        values[place] = value;
    }
    return true;
}
