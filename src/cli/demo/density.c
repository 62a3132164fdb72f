#include "density.h"

#include "library.h"
#include "output.h"
#include "plot/plot.h"

#include <fgt1d/stats.h>

#include <langinfo.h>
#include <locale.h>
#include <string.h>

enum { COLUMNS = 64, ROWS = 8, LEVELS = 8, INDENT = 13, CURVE_POINTS = 1024 };

typedef struct {
    const points *data;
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
    write_plot(out.stream, &(plot){.title = "Density",
                                   .subject = name,
                                   .note = note,
                                   .x = {name, data->is_time},
                                   .y = {"density", false},
                                   .style = PLOT_AREA,
                                   .curve = {CURVE_POINTS, targets, values}});
    if (!output_finish(&out)) return false;
    printf("%-*s%s\n", INDENT, "picture:", path);
    return true;
}

bool show_density(const points *data, double bandwidth, const char *path) {
    double least = INFINITY, most = -INFINITY;
    for (size_t j = 0; j < data->count; j++) {
        if (data->positions[j] < least) least = data->positions[j];
        if (data->positions[j] > most) most = data->positions[j];
    }
    view scene = {data, bandwidth, least - 3 * bandwidth, most + 3 * bandwidth};
    return draw_bars(&scene) && save_picture(&scene, path);
}
