#include "commands.h"
#include "input/message.h"
#include "output.h"
#include "words.h"

#include <fgt1d/soe.h>

#include <limits.h>
#include <string.h>

enum { MOST_MODES = 64 }; /* what the longest sum needs */

typedef struct {
    flag method, terms, reduce, output;
} typed;

static flag *find_flag(void *words, const char *name, bool *takes_value) {
    typed *line = words;
    *takes_value = strcmp(name, "--reduce") != 0;
    if (strcmp(name, "--method") == 0) return &line->method;
    if (strcmp(name, "--terms") == 0) return &line->terms;
    if (strcmp(name, "--output") == 0) return &line->output;
    return *takes_value ? NULL : &line->reduce;
}

static bool succeeded(fgt1d_status status) {
    return status == FGT1D_OK || FAIL("%s", fgt1d_soe_last_error()->message);
}

static bool note_error(const char *prefix, int count, const fgt1d_mode *modes, double *error) {
    if (!succeeded(fgt1d_soe_measure(count, modes, error))) return false;
    int terms = 0;
    for (int k = 0; k < count; k++) terms += modes[k].t_im == 0 ? 1 : 2;
    print_message("%s%d term%s in %d mode%s, E_n = %.3e", prefix, terms, plural(terms), count,
                  plural(count), *error);
    return true;
}

static bool write_sum(const char *path, int count, const fgt1d_mode *modes) {
    output out;
    if (!output_open(&out, path)) return false;
    fputs("re_w,im_w,re_t,im_t\n", out.stream);
    for (const fgt1d_mode *m = modes; m < modes + count; m++)
        fprintf(out.stream, "%.17g,%.17g,%.17g,%.17g\n", m->w_re, m->w_im, m->t_re, m->t_im);
    return output_finish(&out);
}

int run_soe(int argc, char **argv) {
    static const char *const methods[] = {"parabola", "hyperbola", "talbot", "stabilized",
                                          "cf",       "minimax",   NULL};
    typed line = {0};
    if (!collect_words(argc, argv, find_flag, &line, NULL)) return STATUS_USAGE;
    if (!line.method.name || !line.terms.name) {
        print_message("soe needs --method and --terms");
        return STATUS_USAGE;
    }
    int method = parse_choice(line.method, methods);
    double terms;
    if (method < 0 || !parse_real(line.terms, &terms)) return STATUS_USAGE;
    if (!(terms >= INT_MIN && terms <= INT_MAX) || terms != (int)terms) {
        print_message("--terms needs a small whole number, not \"%s\"", line.terms.value);
        return STATUS_USAGE;
    }

    fgt1d_mode modes[MOST_MODES];
    fgt1d_status status = fgt1d_soe_build((fgt1d_soe_method)method, (int)terms, modes);
    if (!succeeded(status)) return status == FGT1D_ERROR_COUNT ? STATUS_USAGE : STATUS_FAILED;
    int count = ((int)terms + 1) / 2;
    double error;
    if (!note_error("", count, modes, &error)) return STATUS_FAILED;
    /* A third of the error, as in the paper, leaves the accuracy about as it was. */
    if (line.reduce.name && !(succeeded(fgt1d_soe_reduce(&count, modes, error / 3)) &&
                              note_error("reduced: ", count, modes, &error)))
        return STATUS_FAILED;
    return write_sum(line.output.value, count, modes) ? STATUS_OK : STATUS_FAILED;
}
