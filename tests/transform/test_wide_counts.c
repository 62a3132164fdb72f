/* Counts that overflow 32 bits. */
#include "check.h"
#include "problem.h"

#include <math.h>
#include <sys/mman.h>
#include <unistd.h>

/* Pages that are never written all map to one page of zeros, and cost no memory. */
static double *map_zeros(int64_t n) {
    size_t bytes = (size_t)n * sizeof(double);
    void *zeros = mmap(NULL, bytes, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (zeros == MAP_FAILED) return NULL;
    (void)madvise(zeros, bytes, MADV_HUGEPAGE);
    return zeros;
}

TEST(more_sources_than_32_bits_count) {
    const int64_t n = (INT64_C(1) << 31) + 1000;
    if (sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE) < 4 * n) skip();
    double *sources = map_zeros(n), *strengths = map_zeros(n);
    if (!sources || !strengths) {
        skip();
        return;
    }
    strengths[5] = 3;
    sources[n - 1] = 2;
    strengths[n - 1] = 4;
    double targets[] = {2, 0}, values[2];
    fgt1d_options options = FGT1D_OPTIONS_INIT;
    options.tolerance = 1e-3;
    for (options.method = FGT1D_METHOD_SORTED; options.method <= FGT1D_METHOD_BINNED;
         options.method++) {
        assert_ok(fgt1d_transform(n, sources, strengths, 2, targets, 1, values, &options));
        assert_true(fabs(values[0] - (4 + 3 * exp(-1))) <= 7e-3);
        assert_true(fabs(values[1] - (3 + 4 * exp(-1))) <= 7e-3);
    }
    options.method = FGT1D_METHOD_SORTED;

    sources[n - 2] = NAN;
    assert_int_equal(fgt1d_transform(n, sources, strengths, 2, targets, 1, values, &options),
                     FGT1D_ERROR_NOT_FINITE);
    assert_int_equal(fgt1d_last_error()->index, n - 2);
    munmap(sources, (size_t)n * sizeof *sources);
    munmap(strengths, (size_t)n * sizeof *strengths);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(more_sources_than_32_bits_count)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
