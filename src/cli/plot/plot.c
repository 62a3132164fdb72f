#include "plot.h"

#include "base/sampling.h"
#include "curve.h"
#include "times.h"
#include "xml_text.h"

#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

/* In pixels. */
enum { WIDTH = 800, HEIGHT = 450, TOP = 72, RIGHT = 760, BOTTOM = 380, DIGIT_WIDTH = 8 };
enum { NOTE_LINE = 55, LINE_HEIGHT = 16 };
/* The dots take 100 kB, and the names, in characters, fit along their axes. */
enum { MOST_DOTS = 2000, LONG_NAME = 48, SHORT_NAME = 32, LONG_NOTE = 200 };

typedef struct {
    axis x, y;
    size_t n_shown, n_dots; /* the data within the x range, and how many of them are drawn */
    size_t dots[MOST_DOTS];
} layout;

static void include(axis *line, double value) {
    if (value < line->low) line->low = value;
    if (value > line->high) line->high = value;
}

/* Gives a range with no width some room around its value. */
static void open_up(axis *line, bool is_time) {
    long double room = is_time ? DAY / 2.0L : line->low == 0 ? 1 : fabsl(line->low) / 10;
    line->low -= room;
    line->high += room;
}

static bool is_shown(const plot *figure, const axis *x, size_t j) {
    return figure->data.x[j] >= x->low && figure->data.x[j] <= x->high &&
           contains(figure->data_window, figure->data.y[j]) &&
           (!figure->data_weights || figure->data_weights[j] > 0);
}

static size_t rank_of_dot(const layout *page, size_t dot) {
    if (page->n_shown <= MOST_DOTS) return dot;
    return (size_t)sampled_index((int64_t)page->n_shown, MOST_DOTS, (int64_t)dot);
}

static void choose_dots(const plot *figure, layout *page) {
    for (size_t j = 0; j < figure->data.count; j++) page->n_shown += is_shown(figure, &page->x, j);
    size_t rank = 0, wanted = rank_of_dot(page, 0);
    for (size_t j = 0; j < figure->data.count && page->n_dots < MOST_DOTS; j++) {
        if (!is_shown(figure, &page->x, j) || rank++ != wanted) continue;
        page->dots[page->n_dots++] = j;
        include(&page->y, figure->data.y[j]);
        wanted = rank_of_dot(page, page->n_dots);
    }
}

static void include_band(axis *y, const plot *figure) {
    if (!figure->errors || y->low > y->high) return;
    interval band = measure_band(figure, (interval){(double)y->low, (double)y->high});
    include(y, band.low);
    include(y, band.high);
}

static void pad_vertically(axis *y, const plot *figure) {
    bool from_zero = figure->style != PLOT_LINE;
    if (from_zero || y->low > y->high) include(y, 0);
    /* A constant with rounding errors must look constant. */
    if (y->high - y->low <= 16 * DBL_EPSILON * fabsl(y->high)) open_up(y, figure->y.is_time);
    long double padding = (y->high - y->low) / 25;
    bool rests_on_zero = figure->style == PLOT_AREA || (from_zero && y->low == 0);
    y->low = rests_on_zero ? 0 : y->low - padding;
    y->high += padding;
}

static void place_ticks(axis *line, const plot_variable *variable) {
    if (variable->period > 0)
        place_phase_ticks(line, variable->period);
    else
        (variable->is_time ? place_time_ticks : place_number_ticks)(line);
}

static void lay_out(const plot *figure, layout *page) {
    interval across, up;
    measure_curve(figure, &across, &up);
    axis *x = &page->x, *y = &page->y;
    *x = (axis){.low = across.low, .high = across.high};
    *y = (axis){.low = up.low, .high = up.high};
    if (x->low == x->high) open_up(x, figure->x.is_time);
    choose_dots(figure, page);
    include_band(y, figure);
    pad_vertically(y, figure);
    place_ticks(x, &figure->x);
    place_ticks(y, &figure->y);

    size_t longest = 0;
    for (const tick *mark = y->ticks; mark < y->ticks + y->n_ticks; mark++) {
        size_t length = strlen(*mark->date ? mark->date : mark->label);
        if (length > longest) longest = length;
    }
    x->start = (double)(48 + DIGIT_WIDTH * longest);
    x->end = RIGHT;
    y->start = BOTTOM;
    y->end = TOP + LINE_HEIGHT * figure->n_remarks;
}

static void draw_ticks(FILE *stream, const layout *page, bool upright) {
    const axis *line = upright ? &page->y : &page->x;
    double left = page->x.start;
    fprintf(stream, "<g id=\"%s-ticks\" text-anchor=\"%s\">\n", upright ? "y" : "x",
            upright ? "end" : "middle");
    for (const tick *mark = line->ticks; mark < line->ticks + line->n_ticks; mark++) {
        double at = pixel_of(line, mark->value);
        double x = upright ? left - 8 : at, y = upright ? at + 4 : BOTTOM + 20;
        fprintf(stream,
                "<line x1=\"%.2f\" y1=\"%.2f\" x2=\"%.2f\" y2=\"%.2f\" stroke=\"#e3e6ea\"/>",
                upright ? left - 4 : at, upright ? at : BOTTOM + 5, upright ? RIGHT : at,
                upright ? at : page->y.end);
        fprintf(stream, "<text x=\"%.2f\" y=\"%.2f\">%s</text>\n", x, y, mark->label);
        if (*mark->date)
            fprintf(stream, "<text x=\"%.2f\" y=\"%.2f\" font-size=\"11\">%s</text>\n", x, y + 14,
                    mark->date);
    }
    fputs("</g>\n", stream);
}

static void finish_name(FILE *stream, const char *name, int most, const axis *line) {
    fputs(" text-anchor=\"middle\" font-size=\"14\" fill=\"#1c2128\">", stream);
    write_xml_text(stream, name, most);
    write_xml_text(stream, line->offset, LONG_NOTE);
    write_xml_text(stream, line->unit, LONG_NOTE);
    fputs("</text>\n", stream);
}

static void finish_title(FILE *stream, const plot *figure, const char *element) {
    write_xml_text(stream, figure->title, LONG_NAME);
    fputs(" of ", stream);
    write_xml_text(stream, figure->subject, LONG_NAME);
    fprintf(stream, "</%s>\n", element);
}

static bool has_infinity(const plot_points *curve) {
    for (size_t i = 0; i < curve->count; i++)
        if (isinf(curve->y[i])) return true;
    return false;
}

static void draw_words(FILE *stream, const plot *figure, const layout *page) {
    double left = page->x.start;
    fprintf(stream, "<text x=\"%.0f\" y=\"34\" font-size=\"17\" fill=\"#1c2128\">", left);
    finish_title(stream, figure, "text");
    fprintf(stream, "<text id=\"note\" x=\"%.0f\" y=\"%d\">", left, NOTE_LINE);
    write_xml_text(stream, figure->note, LONG_NOTE);
    if (page->n_dots < page->n_shown) fprintf(stream, "; %zu samples are drawn", page->n_dots);
    if (figure->errors) fputs("; pointwise 95% band", stream);
    if (has_infinity(&figure->curve)) fputs("; triangles mark -inf", stream);
    fputs("</text>\n", stream);
    for (int i = 0; i < figure->n_remarks; i++) {
        fprintf(stream,
                "<text class=\"remark\" x=\"%.0f\" y=\"%d\" font-size=\"11.5\" fill=\"#9a4a12\">",
                left, NOTE_LINE + LINE_HEIGHT * (i + 1));
        write_xml_text(stream, figure->remarks[i], REMARK_SIZE);
        fputs("</text>\n", stream);
    }
    fprintf(stream, "<text id=\"x-name\" x=\"%.0f\" y=\"%d\"", (left + RIGHT) / 2, HEIGHT - 16);
    finish_name(stream, figure->x.name, LONG_NAME, &page->x);
    fprintf(stream, "<text id=\"y-name\" transform=\"translate(26,%d) rotate(-90)\"",
            ((int)page->y.end + BOTTOM) / 2);
    finish_name(stream, figure->y.name, SHORT_NAME, &page->y);
}

static void draw_data(FILE *stream, const plot *figure, const layout *page) {
    if (page->n_dots == 0) return;
    fprintf(stream, "<g id=\"data\" fill=\"#7d8590\" fill-opacity=\"%s\">\n",
            page->n_dots > 400 ? "0.3" : "0.6");
    for (const size_t *j = page->dots; j < page->dots + page->n_dots; j++)
        fprintf(stream, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"2.2\"/>\n",
                pixel_of(&page->x, figure->data.x[*j]), pixel_of(&page->y, figure->data.y[*j]));
    fputs("</g>\n", stream);
}

void add_remark(plot *figure, const char *format, ...) {
    if (figure->n_remarks == MOST_REMARKS) return;
    va_list values;
    va_start(values, format);
    vsnprintf(figure->remarks[figure->n_remarks++], REMARK_SIZE, format, values);
    va_end(values);
}

void write_plot(FILE *stream, const plot *figure) {
    layout page = {0};
    lay_out(figure, &page);
    fprintf(stream,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
            "viewBox=\"0 0 %d %d\" role=\"img\" font-size=\"13\" fill=\"#525a65\" "
            "font-family=\"Helvetica, Arial, DejaVu Sans, sans-serif\">\n<title>",
            WIDTH, HEIGHT, WIDTH, HEIGHT);
    finish_title(stream, figure, "title");
    /* With a ground of its own, the picture reads the same on a dark page. */
    fputs("<rect width=\"100%\" height=\"100%\" rx=\"6\" fill=\"#fff\"/>\n", stream);
    draw_ticks(stream, &page, false);
    draw_ticks(stream, &page, true);
    fprintf(stream, "<path d=\"M%.0f,%dV%dH%d\" fill=\"none\" stroke=\"#7d8590\"/>\n", page.x.start,
            (int)page.y.end, BOTTOM, RIGHT);
    draw_words(stream, figure, &page);
    draw_data(stream, figure, &page);
    draw_curve(stream, figure, &page.x, &page.y);
    fputs("</svg>\n", stream);
}
