/* Prints src/approx/soe_tables.c. Run it through ./dev tables. */
#include "soe/tables/ladders.h"

#include <stdbool.h>
#include <stdio.h>

static void print_rung(const char *name, int modes, const rung *made) {
    printf("\n/* error %.2e, sum |w| = %.4g */\n", made->error, made->weight);
    printf("static const fgt1d_mode %s_%d[] = {\n", name, modes);
    for (const fgt1d_mode *m = made->mode; m < made->mode + modes; m++)
        printf("    {%.17g, %.17g, %.17g, %.17g},\n", m->w_re, m->w_im, m->t_re, m->t_im);
    puts("};");
}

static bool print_ladder(int kernel) {
    const ladder_design *design = &ladder_designs[kernel];
    rung rungs[FIT_MAX_MODES + 1];
    printf("\n/* ---- %s ---- */\n", design->formula);
    for (int modes = design->first; modes <= design->last; modes++) {
        if (make_rung(kernel, modes, &rungs[modes]) != FGT1D_OK) {
            fprintf(stderr, "the fit of %s_%d failed\n", design->name, modes);
            return false;
        }
        print_rung(design->name, modes, &rungs[modes]);
    }
    printf("\nstatic const fgt1d_soe %s_sums[] = {\n", design->name);
    for (int modes = design->first; modes <= design->last; modes++)
        printf("    {.modes = %d, .mode = %s_%d, .error = %.2e},\n", modes, design->name, modes,
               rungs[modes].error);
    puts("};");
    return true;
}

int main(void) {
    puts(
        "/* Written by ./dev tables, from src/soe/tables/ladders.c. Do not edit.\n"
        " *\n"
        " * On x >= 0, kernel(x) ~ Re sum_k w_k exp(-t_k x), and a row is Re w, Im w, Re t, Im t.\n"
        " * The error and sum_k |w_k| are relative to the kernel's peak. */\n"
        "#include \"approx/soe.h\"");
    for (int kernel = 0; kernel < KERNELS; kernel++)
        if (!print_ladder(kernel)) return 1;
    printf("\nconst fgt1d_soe_ladder fgt1d_ladders[%d] = {\n", KERNELS);
    for (int kernel = 0; kernel < KERNELS; kernel++) {
        const ladder_design *design = &ladder_designs[kernel];
        printf("    {.count = %d, .sum = %s_sums, .peak = %.17g},\n",
               design->last - design->first + 1, design->name, (double)fgt1d_fitted_peak(kernel));
    }
    puts("};");
    return fflush(stdout) != 0 || ferror(stdout);
}
