#include "spec.h"

#include "cores.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const kinds[KINDS] = {"oneshot",  "split",  "plan",  "singles", "create",
                                         "baseline", "vqsort", "floor", "stream",  "kde",
                                         "rule",     "smooth", "cv"};
static const char *const quantities[] = {"density", "log", "cdf"};
static const char *const heaps[] = {"default", "warm"};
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
    const char *names[FGT1D_RULE_ISJ + 1];
    for (fgt1d_rule rule = 0; rule <= FGT1D_RULE_ISJ; rule++) names[rule] = fgt1d_rule_name(rule);
    return choose(word, names, FGT1D_RULE_ISJ + 1, known);
}

static int64_t whole_number(const char *word, double most, bool *known) {
    double value = number(word, known);
    *known &= value == floor(value) && value <= most;
    return *known ? (int64_t)value : 0;
}

/* These return whether the key is theirs. */

static bool set_common(const char *key, const char *word, spec *to, bool *known) {
    if (!strcmp(key, "points"))
        to->points = choose(word, shape_names, NAMED_SHAPES, known);
    else if (!strcmp(key, "mixture"))
        to->mixture = whole_number(word, 1e15, known);
    else if (!strcmp(key, "order"))
        to->order = choose(word, order_names, ORDERS, known);
    else if (!strcmp(key, "n"))
        to->n_sources = whole_number(word, 1e15, known);
    else if (!strcmp(key, "m"))
        to->n_targets = whole_number(word, 1e15, known);
    else if (!strcmp(key, "library"))
        (void)snprintf(to->library, sizeof to->library, "%s", word);
    else if (!strcmp(key, "delta"))
        to->delta = number(word, known);
    else if (!strcmp(key, "error"))
        to->measures_error = whole_number(word, 1, known);
    else if (!strcmp(key, "tolerance"))
        to->options.tolerance = number(word, known);
    else if (!strcmp(key, "threads"))
        to->options.threads = (int)whole_number(word, MOST_CORES, known);
    else if (!strcmp(key, "cores"))
        to->cores = (int)whole_number(word, MOST_CORES, known);
    else if (!strcmp(key, "heap"))
        to->warm_heap = choose(word, heaps, 2, known);
    else
        return false;
    return true;
}

static bool set_for_transform(const char *key, const char *word, spec *to, bool *known) {
    fgt1d_options *options = &to->options;
    if (!strcmp(key, "chunks") && to->kind == STREAM)
        to->chunks = whole_number(word, 1e9, known);
    else if (!strcmp(key, "vectors") && (to->kind == PLAN || to->kind == SINGLES))
        to->vectors = whole_number(word, 1e9, known);
    else if (!strcmp(key, "workspace") && to->kind == ONE_SHOT)
        to->keeps_workspace = whole_number(word, 1, known);
    else if (!strcmp(key, "span") && to->kind != STREAM)
        to->span = number(word, known);
    else if (!strcmp(key, "derivative"))
        options->derivative = (int)whole_number(word, 6, known);
    else if (!strcmp(key, "period"))
        options->period = number(word, known);
    else if (!strcmp(key, "cumulative"))
        options->cumulative = (int)whole_number(word, 1, known);
    else if (!strcmp(key, "method"))
        options->method = choose(word, methods, 4, known);
    else if (!strcmp(key, "schedule"))
        options->schedule = choose(word, schedules, 3, known);
    else if (!strcmp(key, "pinning"))
        options->pinning = choose(word, pinnings, 4, known);
    else
        return false;
    return true;
}

static bool set_for_statistic(const char *key, const char *word, spec *to, bool *known) {
    if (!strcmp(key, "quantity") && to->kind == KDE)
        to->quantity = choose(word, quantities, 3, known);
    else if (!strcmp(key, "weighted") && to->kind == KDE)
        to->weighted = whole_number(word, 1, known);
    else if (!strcmp(key, "rule") && to->kind == RULE)
        to->rule = choose_rule(word, known);
    else if (!strcmp(key, "degree") && to->kind >= SMOOTH)
        to->degree = (int)whole_number(word, 1, known);
    else if (!strcmp(key, "stretch"))
        to->stretch = number(word, known);
    else
        return false;
    return true;
}

static bool transforms(case_kind kind) { return kind < BASELINE || kind == STREAM; }

static bool apply_setting(const char *key, const char *word, spec *to) {
    bool known = true;
    bool found = set_common(key, word, to, &known) ||
                 (transforms(to->kind) && set_for_transform(key, word, to, &known)) ||
                 (to->kind >= KDE && set_for_statistic(key, word, to, &known));
    return found && known;
}

/* Another build's loops cannot be simulated, and the error is that of the plain kernel. */
static bool is_consistent(const spec *of) {
    const fgt1d_options *options = &of->options;
    bool ours = (transforms(of->kind) || of->kind >= KDE) && !*of->library;
    bool plain = of->span == 0 && !options->derivative && options->period == 0 &&
                 !options->cumulative && of->kind < KDE;
    return of->n_sources > 0 && of->vectors > 0 && of->chunks > 0 &&
           (of->cores == 0 || (ours && options->threads == 1)) && (ours || !of->keeps_workspace) &&
           (plain || !of->measures_error);
}

bool parse_spec(const char *text, spec *parsed) {
    *parsed = (spec){.n_sources = 10000000,
                     .chunks = 1,
                     .vectors = 1,
                     .delta = 1,
                     .stretch = 1,
                     .options = FGT1D_OPTIONS_INIT};
    parsed->options.threads = 1;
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
    return known && is_consistent(parsed);
}
