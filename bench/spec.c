#include "spec.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const kinds[KINDS] = {"oneshot",  "split",  "plan",  "singles", "create",
                                         "baseline", "vqsort", "floor", "stream",  "kde",
                                         "rule",     "smooth", "cv"};
static const char *const quantities[] = {"density", "log", "cdf"};
static const char *const methods[] = {"auto", "sorted", "binned", "direct"};
static const char *const schedules[] = {"auto", "modes", "blocks"};
static const char *const pinnings[] = {"auto", "none", "spread", "close"};

static unsigned choose(const char *word, const char *const *names, unsigned count, bool *known) {
    for (unsigned i = 0; i < count; i++)
        if (strcmp(word, names[i]) == 0) return i;
    *known = false;
    return 0;
}

static double number(const char *word, bool *known) {
    char *end;
    double value = strtod(word, &end);
    *known &= end != word && *end == '\0' && value >= 0;
    return value;
}

static fgt1d_rule choose_rule(const char *word, bool *known) {
    const char *names[FGT1D_RULE_UCV + 1];
    for (fgt1d_rule rule = 0; rule <= FGT1D_RULE_UCV; rule++) names[rule] = fgt1d_rule_name(rule);
    return choose(word, names, FGT1D_RULE_UCV + 1, known);
}

static bool apply_setting(const char *key, const char *word, spec *to) {
    bool known = true;
    fgt1d_options *options = &to->options;
    if (!strcmp(key, "points"))
        to->points = choose(word, shape_names, NAMED_SHAPES, &known);
    else if (!strcmp(key, "n"))
        to->n_sources = (int64_t)number(word, &known);
    else if (!strcmp(key, "m"))
        to->n_targets = (int64_t)number(word, &known);
    else if (!strcmp(key, "chunks"))
        to->chunks = (int64_t)number(word, &known);
    else if (!strcmp(key, "vectors"))
        to->vectors = (int64_t)number(word, &known);
    else if (!strcmp(key, "library"))
        (void)snprintf(to->library, sizeof to->library, "%s", word);
    else if (!strcmp(key, "delta"))
        to->delta = number(word, &known);
    else if (!strcmp(key, "presorted"))
        to->presorted = number(word, &known) > 0;
    else if (!strcmp(key, "error"))
        to->measures_error = number(word, &known) > 0;
    else if (!strcmp(key, "tolerance"))
        options->tolerance = number(word, &known);
    else if (!strcmp(key, "threads"))
        options->threads = (int)number(word, &known);
    else if (!strcmp(key, "method"))
        options->method = choose(word, methods, 4, &known);
    else if (!strcmp(key, "schedule"))
        options->schedule = choose(word, schedules, 3, &known);
    else if (!strcmp(key, "pinning"))
        options->pinning = choose(word, pinnings, 4, &known);
    else if (!strcmp(key, "quantity"))
        to->quantity = choose(word, quantities, 3, &known);
    else if (!strcmp(key, "rule"))
        to->rule = choose_rule(word, &known);
    else if (!strcmp(key, "degree"))
        to->degree = (int)number(word, &known);
    else if (!strcmp(key, "stretch"))
        to->stretch = number(word, &known);
    else
        return false;
    return known;
}

bool parse_spec(const char *text, spec *parsed) {
    *parsed = (spec){.n_sources = 10000000,
                     .chunks = 1,
                     .vectors = 1,
                     .delta = 1,
                     .stretch = 1,
                     .options = FGT1D_OPTIONS_INIT};
    parsed->options.threads = 1;
    parsed->options.method = FGT1D_METHOD_SORTED;
    char copy[MAX_CASE_BYTES], *rest;
    bool known = snprintf(copy, sizeof copy, "%s", text) < (int)sizeof copy;
    const char *kind = strtok_r(copy, ",", &rest);
    parsed->kind = choose(kind ? kind : "", kinds, KINDS, &known);
    for (char *key; known && (key = strtok_r(NULL, ",", &rest));) {
        char *equals = strchr(key, '=');
        if (!equals) return false;
        *equals = '\0';
        known = apply_setting(key, equals + 1, parsed);
    }
    bool batched = parsed->kind == PLAN || parsed->kind == SINGLES;
    return known && parsed->n_sources > 0 &&
           (parsed->vectors == 1 || (batched && parsed->vectors > 1));
}
