/* Seeded untidy tables give the same values, messages and line numbers on both paths. */
#include "check.h"
#include "compare.h"
#include "samples.h"

#define PICK(seed, choices) (choices)[random_below(seed, (int64_t)COUNT(choices))]

/* Built twice: many small tables for the shrunken readers, and a few that threads share. */
enum { TABLES = INPUT_LINE_BITS < 20 ? 400 : 2, MOST_COLUMNS = 4 };

typedef enum { LABEL, INTEGER, DECIMAL, SCIENTIFIC, TIME, STYLES } style;

typedef struct {
    uint64_t *seed;
    FILE *file;
    char delimiter, mark;
    const char *line_end;
    int width;
    style styles[MOST_COLUMNS];
    double oddity; /* the chance that a cell or a line is unusual but valid */
} generator;

static bool happens(const generator *g, double chance) { return random_unit(g->seed) < chance; }

static void spell_value(const generator *g, style kind, char *text, size_t size) {
    static const char *const labels[] = {"a", "Oslo", "totally", "5\"", "é", "-"};
    static const char *const odd_labels[] = {"\"a\n1,2.5,3\n7\nb\"", "\"\"\"\"", "Total", "#1",
                                             "\"\r\""};
    static const char *const odd_numbers[] = {"NA",
                                              "\"\"",
                                              "+7",
                                              "1e999",
                                              "1'000",
                                              "1D2",
                                              "-0",
                                              "9007199254740993",
                                              "123456789012345678901234",
                                              "1e-320"};
    int n = (int)random_below(g->seed, 2000) - 1000;
    bool odd = happens(g, g->oddity);
    if (kind == LABEL)
        snprintf(text, size, "%s", odd ? PICK(g->seed, odd_labels) : PICK(g->seed, labels));
    else if (odd)
        snprintf(text, size, "%s", kind == TIME ? "NA" : PICK(g->seed, odd_numbers));
    else if (kind == INTEGER)
        snprintf(text, size, "%d", n);
    else if (kind == TIME)
        snprintf(text, size, "%d-02-28T10:00:00%c%dZ", 2000 + n, g->mark, abs(n));
    else
        snprintf(text, size, kind == DECIMAL ? "%d%c%04lld" : "%d%c%llde-12", n, g->mark,
                 (long long)random_below(g->seed, INT64_C(1) << random_below(g->seed, 54)));
}

static void write_cell(const generator *g, style kind, bool faulty) {
    static const char *const faults[] = {"abc",        "1.2.3",      "\"5",   "1e",  "2024-02-30",
                                         "2024-01-01", "1,5;2.5\t3", "-1e30", "7\r8"};
    char text[64];
    spell_value(g, kind, text, sizeof text);
    bool quoted = !strchr(text, '"') && (strchr(text, g->delimiter) || happens(g, g->oddity));
    const char *padding = happens(g, g->oddity) ? " " : "", *quote = quoted ? "\"" : "";
    if (faulty)
        fputs(PICK(g->seed, faults), g->file);
    else
        fprintf(g->file, "%s%s%s%s%s", padding, quote, text, quote, padding);
}

static void write_table(const generator *g, long bytes, long fault_at) {
    static const char *const odd_lines[] = {"\n", " \r\n", "# note \"\n", "\r"};
    for (int i = 0; i < g->width; i++)
        fprintf(g->file, "c%d%c", i, i + 1 < g->width ? g->delimiter : '\n');
    for (long at = 0; at < bytes; at = ftell(g->file)) {
        if (happens(g, g->oddity)) fputs(PICK(g->seed, odd_lines), g->file);
        int64_t faulty = at >= fault_at ? random_below(g->seed, g->width) : -1;
        for (int i = 0; i < g->width; i++) {
            write_cell(g, g->styles[i], i == faulty);
            if (i + 1 < g->width || happens(g, g->oddity)) fputc(g->delimiter, g->file);
        }
        fputs(g->line_end, g->file);
    }
    if (g->oddity == 0) fputs("Total", g->file);
}

static comparison compare_one_table(uint64_t *seed, bool faulty) {
    static const char delimiters[] = {',', ';', '\t', ' '}, *const names[] = {"c0", "c1", "c2",
                                                                              "c3"};
    static const double oddities[] = {0, 0.003, 0.03, 0.1};
    char *text;
    size_t size;
    generator g = {.seed = seed, .file = open_memstream(&text, &size)};
    g.delimiter = PICK(seed, delimiters);
    g.mark = happens(&g, 0.7) ? '.' : ',';
    g.line_end = happens(&g, 0.7) ? "\n" : "\r\n";
    g.oddity = PICK(seed, oddities);
    g.width = 1 + (int)random_below(seed, MOST_COLUMNS);
    if (g.width == 1) g.delimiter = NO_DELIMITER;

    input_request request = {.delimiter = g.delimiter,
                             .skip_missing = true,
                             .threads = 3,
                             .limited = {true},
                             .least = {-1e25},
                             .most = {1e25}};
    for (int i = 0; i < g.width; i++) g.styles[i] = (style)random_below(seed, STYLES);
    do {
        int64_t column = random_below(seed, g.width);
        if (g.styles[column] == LABEL) g.styles[column] = DECIMAL;
        request.columns[request.n_columns++] = names[column];
    } while (request.n_columns < INPUT_MAX_CHOSEN && happens(&g, 0.4));

    long bytes = 5L * INPUT_MAX_LINE_BYTES;
    write_table(&g, bytes, faulty ? bytes / 2 + random_below(seed, bytes / 2) : bytes);
    fclose(g.file);
    comparison result = compare_readings(request, text, size);
    free(text);
    return result;
}

TEST(both_paths_agree) {
    uint64_t seed = 5;
    int64_t rows = 0, quick_rows = 0, refused = 0;
    for (int i = 0; i < TABLES; i++) {
        bool faulty = i % 2;
        comparison result = compare_one_table(&seed, faulty);
        if (result.fault) fail_msg("table %d: %s\n", i, result.fault);
        if (!faulty && !result.accepted) fail_msg("table %d is valid, but: %s", i, result.messages);
        refused += !result.accepted;
        rows += result.rows;
        quick_rows += result.quick_rows;
    }
    /* Agreement means little unless errors arose and the quick path did most of the work. */
    assert_true(3 * refused >= TABLES);
    assert_true(quick_rows > 3 * rows / 4);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(both_paths_agree)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
