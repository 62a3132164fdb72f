#include "density.h"

#include "library.h"
#include "output.h"
#include "plot/bulk.h"

#include <fgt1d/stats.h>

#include <langinfo.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

enum { COLUMNS = 64, ROWS = 8, LEVELS = 8, INDENT = 13, CURVE_POINTS = 1024 };

typedef struct {
    const points *data;
    histogram *summary;
    double bandwidth, low, high;
} view;

static bool estimate(const view *scene, fgt1d_quantity quantity, int count, double *targets,
                     double *values) {
    for (int i = 0; i < count; i++) {
        double share = (double)i / (count - 1);
        targets[i] = scene->low * (1 - share) + scene->high * share;
    }
    const points *data = scene->data;
    return succeeded(fgt1d_kde((int64_t)data->count, data->positions, data->strengths, count,
                               targets, scene->bandwidth, quantity, values, NULL));
}

static bool terminal_takes_utf8(void) {
    setlocale(LC_CTYPE, "");
    bool utf8 = strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
    setlocale(LC_CTYPE, "C");
    return utf8;
}

/* A bar is the mass between its edges, so no peak can fall between two of them. */
static bool draw_bars(const view *scene) {
    static const char *const blocks[] = {" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"};
    static const char *const letters[] = {" ", "_", ".", ".", ":", ":", "#", "#", "#"};
    const char *const *glyphs = terminal_takes_utf8() ? blocks : letters;
    double edges[COLUMNS + 1], below[COLUMNS + 1], tallest = 1.0 / COLUMNS;
    if (!estimate(scene, FGT1D_CDF, COLUMNS + 1, edges, below)) return false;
    for (int i = 0; i < COLUMNS; i++) tallest = fmax(tallest, below[i + 1] - below[i]);

    for (int row = ROWS - 1; row >= 0; row--) {
        printf("%-*s", INDENT, row == ROWS - 1 ? "density:" : "");
        for (int i = 0; i < COLUMNS; i++) {
            long level = lround((below[i + 1] - below[i]) / tallest * ROWS * LEVELS) - row * LEVELS;
            fputs(glyphs[level < 0 ? 0 : level < LEVELS ? level : LEVELS], stdout);
        }
        putchar('\n');
    }
    double largest = fmax(fabs(scene->low), fabs(scene->high));
    int digits = (int)fmin(4 + fmax(log10(largest / (scene->high - scene->low)), 0), 17);
    printf("%*s%-*.*g%*.*g\n", INDENT, "", COLUMNS / 2, digits, scene->low, COLUMNS / 2, digits,
           scene->high);
    return true;
}

static bool save_picture(const view *scene, const char *path) {
    double targets[CURVE_POINTS], values[CURVE_POINTS];
    output out;
    if (!estimate(scene, FGT1D_DENSITY, CURVE_POINTS, targets, values) || !output_open(&out, path))
        return false;
    const points *data = scene->data;
    const char *name = *data->name ? data->name : "x";
    char note[80];
    snprintf(note, sizeof note, "%zu sample%s, bandwidth %.4g", data->count,
             plural((long long)data->count), scene->bandwidth);
    plot figure = {.title = "Density",
                   .subject = name,
                   .note = note,
                   .x = {.name = name, .is_time = data->is_time},
                   .y = {.name = "density"},
                   .style = PLOT_AREA,
                   .curve = {CURVE_POINTS, targets, values}};
    remark_on_outside(&figure, &figure.x, scene->summary, (interval){scene->low, scene->high});
    if (figure.n_remarks > 0) printf("%*s%s\n", INDENT, "", figure.remarks[0]);
    write_plot(out.stream, &figure);
    if (!output_finish(&out)) return false;
    printf("%-*s%s\n", INDENT, "picture:", path);
    return true;
}

bool show_density(const points *data, double bandwidth, const char *path) {
    histogram *summary = create_histogram(data->count, data->positions, NULL);
    if (!summary) return false;
    for (size_t j = 0; j < data->count; j++)
        add_to_histogram(summary, data->positions[j], data->strengths[j]);
    double margin = 3 * bandwidth;
    interval whole = widened(sum_of_bins(summary, WHOLE_LINE).extent, margin);
    interval window =
        choose_window(summary, widened(find_bulk(summary, 2 * margin), margin), whole);
    view scene = {data, summary, bandwidth, window.low, window.high};
    bool ok = draw_bars(&scene) && save_picture(&scene, path);
    free(summary);
    return ok;
}
