/* The parser and its shortcut in lanes give strtod's bits, at every power of ten and on each side
 * of a tie. */
#include "check.h"
#include "input/number_lanes.h"
#include "samples.h"

#include <fnmatch.h>
#include <math.h>

enum { TEXT_SIZE = 64 };

static lane_converter *convert_in_lanes;
static int taken_by_lanes;

static void check_text(const char *text) {
    size_t length = strlen(text);
    char *after;
    double truth = strtod(text, &after);
    /* musl 1.2.3 rounds a negative number near half the least subnormal to +0. */
    if (truth == 0 && after > text && *text == '-') truth = -strtod(text + 1, NULL);
    /* The exponent of Fortran's 0.1234-100 needs its letter for strtod. */
    if (fnmatch("*.*[-+][1-9][0-9][0-9]", text, 0) == 0 && strlen(after) == 4 &&
        !strpbrk(text, "eE") && strspn(text + strspn(text, "+-"), "0123456789") <= 1 &&
        after > text) {
        char lettered[TEXT_SIZE + 1];
        snprintf(lettered, sizeof lettered, "%.*se%s", (int)(after - text), text, after);
        truth = strtod(lettered, NULL);
    } else if (*after) {
        truth = NAN;
    }
    number parsed = parse_number(text, length, '.');
    bool right = isfinite(truth) ? parsed.kind == CELL_NUMBER && parsed.value == truth &&
                                       !signbit(parsed.value) == !signbit(truth)
                                 : parsed.kind != CELL_NUMBER;
    char padded[TEXT_SIZE + 2 * STREAM_MARGIN], *start = padded + STREAM_MARGIN;
    memset(padded, '7', sizeof padded);
    memcpy(start, text, length);
    if (convert_in_lanes) {
        text_column column = {.limits = {-DBL_MAX, DBL_MAX, ""}, .mark = '.', .mark_is_used = true};
        double values[4];
        uint8_t left[1];
        bool done = convert_in_lanes(&column, &(cell){start, length, false}, 1, values, left) == 0;
        if (done) right &= values[0] == truth && !signbit(values[0]) == !signbit(truth);
        taken_by_lanes += done;
    }
    if (!right) fail_msg("%s is misread\n", text);
}

TEST(every_power_with_every_length) {
    uint64_t seed = 1;
    for (int exponent = -350; exponent <= 310; exponent++) {
        for (int bits = 0; bits < 64; bits++) {
            char text[TEXT_SIZE] = "";
            uint64_t integer = (uint64_t)(random_unit(&seed) * 0x1p64) + (seed & 0x7FF);
            snprintf(text, sizeof text, "-%llue%d", (unsigned long long)(integer >> bits),
                     exponent);
            check_text(text);
        }
    }
}

TEST(doubles_and_the_ties_between_them) {
    enum { N = 10000 };
    double *values = new_points(ALL_SCALES, N, 2);
    for (int i = 0; i < N; i++) {
        char text[TEXT_SIZE] = "";
        snprintf(text, sizeof text, "%.17g", values[i]);
        check_text(text);
        long double tie = ((long double)values[i] + nextafter(values[i], 0)) / 2;
        snprintf(text, sizeof text, "%.*Le", 17 + i % 8, tie);
        check_text(text);
    }
    free(values);
}

TEST(exact_ties_round_to_even) {
    uint64_t seed = 3;
    for (int i = 0; i < 10000; i++) {
        char text[TEXT_SIZE] = "";
        long double odd = 0x1p53L + 2 * (long double)random_below(&seed, INT64_C(1) << 52) + 1;
        snprintf(text, sizeof text, "%.*Lf", i % 14 < 4 ? 4 - i % 14 : 0, ldexpl(odd, i % 14 - 4));
        check_text(text);
    }
}

TEST(decimals_of_every_length) {
    enum { N = 20000 };
    uint64_t seed = 4;
    taken_by_lanes = 0;
    for (int i = 0; i < N; i++) {
        char text[TEXT_SIZE];
        double value = random_unit(&seed) - 0.5;
        value = ldexp(value, (int)random_below(&seed, 60) - 30);
        /* The midpoint of two doubles, cut to about the digits that the lanes take. */
        long double tie = ((long double)value + nextafter(value, 0)) / 2;
        snprintf(text, sizeof text, i % 2 ? "%.*Lf" : "%.*Le", (int)random_below(&seed, 23), tie);
        check_text(text);
    }
    assert_true(!convert_in_lanes || taken_by_lanes > 0.9 * N);
}

TEST(near_numbers_are_not_taken) {
    uint64_t seed = 5;
    for (int i = 0; i < 50000; i++) {
        char text[TEXT_SIZE] = "";
        int64_t length = 1 + random_below(&seed, 34);
        for (int at = 0; at < length; at++) text[at] = (char)('0' + random_below(&seed, 10));
        if (length > 4 && i % 2) snprintf(text + length - 4, 5, "e-17");
        for (int64_t n = random_below(&seed, 4); n > 0; n--) {
            int64_t at = random_below(&seed, length);
            text[at] = "...--+eE/:\xb0"[random_below(&seed, 11)];
        }
        check_text(text);
    }
}

int main(void) {
    convert_in_lanes = choose_lane_converter();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_power_with_every_length),
        cmocka_unit_test(doubles_and_the_ties_between_them),
        cmocka_unit_test(decimals_of_every_length),
        cmocka_unit_test(near_numbers_are_not_taken),
        cmocka_unit_test(exact_ties_round_to_even),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
