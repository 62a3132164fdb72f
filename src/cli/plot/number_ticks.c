/* A tick is an integer times a power of ten, and its label is spelled from that integer. */
#include "axis.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Labels with more digits than the first are shown as differences of at most the second. */
static const long long longest_label = 9999999, longest_difference = 1000;

static int count_digits(long long integer) { return snprintf(NULL, 0, "%lld", llabs(integer)); }

static bool suits_plain_digits(long long integer, int exponent) {
    int magnitude = exponent + count_digits(integer) - 1;
    return magnitude >= -4 && magnitude <= 6;
}

/* Spells integer * 10^exponent. */
static void spell(char *text, long long integer, int exponent, bool plain) {
    if (plain || integer == 0) {
        int decimals = plain && exponent < 0 ? -exponent : 0;
        snprintf(text, LABEL_SIZE, "%.*Lf", decimals, (long double)integer * powl(10, exponent));
        return;
    }
    for (; integer % 10 == 0; exponent++) integer /= 10;
    char digits[21];
    int count = snprintf(digits, sizeof digits, "%lld", llabs(integer));
    snprintf(text, LABEL_SIZE, "%s%c%s%se%d", integer < 0 ? "-" : "", digits[0],
             count > 1 ? "." : "", digits + 1, exponent + count - 1);
}

/* Returns the roundest integer near middle, which it names as the axis's offset. */
static long long take_offset(axis *line, long long middle, int exponent) {
    long long unit = 1000000000000000000, units;
    for (exponent += 18;; unit /= 10, exponent--) {
        units = (llabs(middle) + unit / 2) / unit;
        if (llabs(units * unit - llabs(middle)) <= longest_difference) break;
    }
    char text[LABEL_SIZE];
    spell(text, units, exponent, suits_plain_digits(units, exponent));
    snprintf(line->offset, sizeof line->offset, " %s %s", middle < 0 ? "+" : "\u2212", text);
    return middle < 0 ? -units * unit : units * unit;
}

void place_number_ticks(axis *line) {
    const long double slack = 1e-6L; /* so that an end at 0.1, which is inexact, gets its tick */
    long double least_step = (line->high - line->low) / MAX_INTERVALS * (1 - slack);
    int exponent = (int)floorl(log10l(least_step / 5)) + 1;
    long double unit = powl(10, exponent);
    long long step = least_step <= unit ? 1 : least_step <= 2 * unit ? 2 : 5;
    long long first = step * (long long)ceill(line->low / ((long double)step * unit) - slack);
    long long last = step * (long long)floorl(line->high / ((long double)step * unit) + slack);

    bool far = llabs(first) > longest_label || llabs(last) > longest_label;
    long long offset = far ? take_offset(line, first / 2 + last / 2, exponent) : 0;
    long long widest = llabs(first - offset) > llabs(last - offset) ? first : last;
    bool plain = suits_plain_digits(widest - offset, exponent);
    for (long long i = first; i <= last && line->n_ticks < MAX_TICKS; i += step) {
        tick *mark = &line->ticks[line->n_ticks++];
        mark->value = (long double)i * unit;
        spell(mark->label, i - offset, exponent, plain);
    }
}
