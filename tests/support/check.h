/* cmocka, or the little of it that the tests use where a cross build has none. */
#ifndef FGT1D_TESTS_CHECK_H
#define FGT1D_TESTS_CHECK_H

#include "worst.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifndef FGT1D_WITHOUT_CMOCKA
#include <cmocka.h>
#else
struct CMUnitTest {
    const char *name;
    void (*run)(void **state);
};

/* FGT1D_TEST_CASES picks the tests whose names hold it. Picking none is a failure. */
static inline int run_all(const struct CMUnitTest *tests, size_t count) {
    const char *wanted = getenv("FGT1D_TEST_CASES");
    int status = 1;
    for (size_t i = 0; i < count; i++) {
        if (wanted && !strstr(tests[i].name, wanted)) continue;
        tests[i].run(NULL);
        printf("passed: %s\n", tests[i].name);
        status = 0;
    }
    return status;
}

#define cmocka_unit_test(test) ((struct CMUnitTest){#test, test})
#define cmocka_run_group_tests(tests, setup, teardown) run_all(tests, COUNT(tests))
#define fail_msg(...) (fprintf(stderr, __VA_ARGS__), exit(1))
#define assert_true(holds) ((holds) ? (void)0 : fail_msg("%s:%d failed\n", __FILE__, __LINE__))
#define skip() return
#define assert_false(holds) assert_true(!(holds))
#define assert_null(pointer) assert_true((pointer) == NULL)
#define assert_non_null(pointer) assert_true((pointer) != NULL)
#define assert_int_equal(a, b) assert_true((uintmax_t)(a) == (uintmax_t)(b))
#define assert_int_not_equal(a, b) assert_true((uintmax_t)(a) != (uintmax_t)(b))
#define assert_in_range(a, low, high)                                                              \
    assert_true((uintmax_t)(a) - (uintmax_t)(low) <= (uintmax_t)(high) - (uintmax_t)(low))
#define assert_string_equal(a, b) assert_true(strcmp(a, b) == 0)
#define assert_string_not_equal(a, b) assert_true(strcmp(a, b) != 0)
#define assert_memory_equal(a, b, bytes) assert_true(memcmp(a, b, bytes) == 0)
#endif

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define TEST(name) static void name(void **state __attribute__((unused)))
#define assert_ok(call) assert_int_equal(call, FGT1D_OK)

#endif
