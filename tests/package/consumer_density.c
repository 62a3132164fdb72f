/* The density of the temperatures on standard input, against a direct sum. */
#include <fgt1d/stats.h>

#include <stdio.h>
#include <stdlib.h>

int main(void) {
    enum { MOST = 30000, TARGETS = 111 };
    static double samples[MOST], targets[TARGETS], values[TARGETS];
    const double bandwidth = 2, peak = 1 / (bandwidth * sqrt(2 * acos(-1)));
    int n = 0;
    for (char line[64]; n < MOST && fgets(line, sizeof line, stdin);)
        samples[n++] = strtod(line, NULL);
    for (int i = 0; i < TARGETS; i++) targets[i] = i;
    if (fgt1d_kde(n, samples, NULL, TARGETS, targets, bandwidth, FGT1D_DENSITY, values, NULL))
        return 1;
    for (int i = 0; i < TARGETS; i++) {
        long double sum = 0;
        for (int j = 0; j < n; j++) {
            long double distance = (targets[i] - samples[j]) / bandwidth;
            sum += expl(-distance * distance / 2);
        }
        if (!(fabsl(values[i] - peak * sum / n) <= 1e-10 * peak)) return 1;
    }
    printf("%d samples\n", n);
    return 0;
}
