#include "curve.h"

#include <float.h>
#include <math.h>

#define COLOUR "#1f63b0"

/* Two slices to a pixel. Marks, which are 6 pixels wide, do not overlap. */
enum { SLICES = 1400, MOST_MARKED = 50, SLICES_PER_MARK = 14 };
enum { NARROWEST_GAP = 6 }; /* in slices; the line's round ends would close a narrower one */

static const double BAND_ERRORS = 1.96; /* the normal's central 95% */

typedef struct {
    double x, y;
} point;

typedef struct {
    bool occupied, has_infinity, in_gap;
    point first, lowest, highest, last;
    interval band;
} slice;

typedef struct {
    FILE *stream;
    const axis *x, *y;
    slice slices[SLICES];
} canvas;

static bool is_on_curve(const plot *figure, size_t i) {
    const plot_support *support = &figure->support;
    return !isnan(figure->curve.y[i]) &&
           (support->count == 0 ||
            is_near_any(support->list, support->count, support->reach, figure->curve.x[i]));
}

void measure_curve(const plot *figure, interval *x, interval *y) {
    const plot_points *curve = &figure->curve;
    *x = *y = NO_INTERVAL;
    for (size_t i = 0; i < curve->count; i++) {
        *x = hull_of(*x, (interval){curve->x[i], curve->x[i]});
        if (isfinite(curve->y[i]) && is_on_curve(figure, i))
            *y = hull_of(*y, (interval){curve->y[i], curve->y[i]});
    }
}

static interval band_at(const plot *figure, size_t i) {
    double y = figure->curve.y[i];
    return widened((interval){y, y}, figure->errors ? BAND_ERRORS * figure->errors[i] : 0);
}

interval measure_band(const plot *figure, interval shown) {
    interval whole = shown;
    double logs = 0, count = 0;
    for (size_t i = 0; i < figure->curve.count; i++) {
        if (!is_on_curve(figure, i) || !(figure->errors[i] > 0 && isfinite(figure->errors[i])))
            continue;
        whole = hull_of(whole, band_at(figure, i));
        logs += log(figure->errors[i]);
        count++;
    }
    /* The geometric mean is little moved by a flare. */
    double typical = count > 0 ? BAND_ERRORS * exp(logs / count) : 0;
    return overlap_of(overlap_of(whole, (interval){-DBL_MAX, DBL_MAX}),
                      widened(shown, (double)(length_of(shown) / 4) + 3 * typical));
}

static slice *slice_at(canvas *view, double x) {
    return &view->slices[(int)fmin(fmax(share_of(view->x, x) * SLICES, 0), SLICES - 1)];
}

/* Points within reach of a gap's ends may lie in it, but none at its middle, which this returns. It
 * is NaN where the gap before interval i is out of sight, or too narrow to see. */
static double middle_of_gap(const plot_support *support, size_t i, interval x) {
    interval gap = {support->list[i - 1].high, support->list[i].low};
    double middle = gap.low / 2 + gap.high / 2;
    return contains(x, middle) && length_of(gap) * SLICES >= NARROWEST_GAP * length_of(x) ? middle
                                                                                          : NAN;
}

bool has_visible_gap(const plot *figure) {
    interval x, y;
    measure_curve(figure, &x, &y);
    for (size_t i = 1; i < figure->support.count; i++)
        if (!isnan(middle_of_gap(&figure->support, i, x))) return true;
    return false;
}

static void find_gaps(canvas *view, const plot_support *support) {
    for (size_t i = 1; i < support->count; i++) {
        double middle =
            middle_of_gap(support, i, (interval){(double)view->x->low, (double)view->x->high});
        if (!isnan(middle)) slice_at(view, middle)->in_gap = true;
    }
}

static bool breaks_line(const slice *s) { return !s->occupied && (s->has_infinity || s->in_gap); }

static void fill_slices(canvas *view, const plot *figure) {
    const plot_points *curve = &figure->curve;
    for (size_t i = 0; i < curve->count; i++) {
        if (!is_on_curve(figure, i)) continue;
        point p = {curve->x[i], curve->y[i]};
        slice *s = slice_at(view, p.x);
        if (!isfinite(p.y)) {
            s->has_infinity = true;
            continue;
        }
        if (!s->occupied) s->first = s->lowest = s->highest = s->last = p;
        s->band = hull_of(s->occupied ? s->band : NO_INTERVAL, band_at(figure, i));
        s->occupied = true;
        if (p.x < s->first.x) s->first = p;
        if (p.x > s->last.x) s->last = p;
        if (p.y < s->lowest.y) s->lowest = p;
        if (p.y > s->highest.y) s->highest = p;
    }
}

static point to_pixels(const canvas *view, point p) {
    return (point){pixel_of(view->x, p.x), pixel_of(view->y, p.y)};
}

/* Writes the coordinates of slices from to to, both occupied, and returns how many pairs. */
static int write_points(const canvas *view, int from, int to) {
    point pen = {-1, -1};
    int count = 0;
    for (const slice *s = view->slices + from; s <= view->slices + to; s++) {
        if (!s->occupied) continue;
        bool rising = s->lowest.x <= s->highest.x;
        point corners[] = {s->first, rising ? s->lowest : s->highest,
                           rising ? s->highest : s->lowest, s->last};
        for (int i = 0; i < 4; i++) {
            point p = to_pixels(view, corners[i]);
            if (fabs(p.x - pen.x) + fabs(p.y - pen.y) < 0.05) continue;
            fprintf(view->stream, "%s%.2f,%.2f", count++ ? " " : "", p.x, p.y);
            pen = p;
        }
    }
    return count;
}

static void draw_dot(const canvas *view, point p) {
    p = to_pixels(view, p);
    fprintf(view->stream, "<circle cx=\"%.2f\" cy=\"%.2f\" r=\"3\"/>\n", p.x, p.y);
}

/* Along its top and back along its bottom, cut off at the axis' ends. */
static void draw_band(const canvas *view, int from, int to) {
    fputs("<polygon class=\"band\" fill-opacity=\"0.25\" points=\"", view->stream);
    for (int step = 0; step <= 2 * (to - from) + 1; step++) {
        bool top = from + step <= to;
        const slice *s = &view->slices[top ? from + step : 2 * to + 1 - from - step];
        if (!s->occupied) continue;
        double y = fmin(fmax(top ? s->band.high : s->band.low, (double)view->y->low),
                        (double)view->y->high);
        point p = to_pixels(view, (point){s->first.x, y});
        fprintf(view->stream, "%s%.2f,%.2f", step ? " " : "", p.x, p.y);
    }
    fputs("\"/>\n", view->stream);
}

/* Returns whether the stretch is long enough to see. */
static bool draw_stretch(const canvas *view, int from, int to, bool filled) {
    if (filled) {
        double floor = pixel_of(view->y, 0);
        fprintf(view->stream, "<polygon fill-opacity=\"0.15\" points=\"%.2f,%.2f ",
                pixel_of(view->x, view->slices[from].first.x), floor);
        write_points(view, from, to);
        fprintf(view->stream, " %.2f,%.2f\"/>\n", pixel_of(view->x, view->slices[to].last.x),
                floor);
    }
    fputs("<polyline fill=\"none\" stroke=\"" COLOUR "\" points=\"", view->stream);
    int count = write_points(view, from, to);
    fputs("\"/>\n", view->stream);
    return count > 1;
}

static void mark_infinities(const canvas *view) {
    const axis *x = view->x;
    for (int i = 0; i < SLICES; i++) {
        if (!view->slices[i].has_infinity) continue;
        fprintf(view->stream, "<path class=\"gap\" fill=\"#c2452d\" d=\"M%.2f,%.2fl-3-6h6z\"/>\n",
                x->start + (x->end - x->start) * (i + 0.5) / SLICES, view->y->start);
        i += SLICES_PER_MARK;
    }
}

void draw_curve(FILE *stream, const plot *figure, const axis *x, const axis *y) {
    const plot_points *curve = &figure->curve;
    canvas view = {.stream = stream, .x = x, .y = y};
    fill_slices(&view, figure);
    find_gaps(&view, &figure->support);
    bool marked = curve->count <= MOST_MARKED;
    fputs("<g id=\"curve\" fill=\"" COLOUR "\" stroke-width=\"2\" stroke-linejoin=\"round\" "
          "stroke-linecap=\"round\">\n",
          stream);
    for (int from = 0; from < SLICES; from++) {
        if (!view.slices[from].occupied) continue;
        int to = from;
        for (int i = from + 1; i < SLICES && !breaks_line(&view.slices[i]); i++)
            if (view.slices[i].occupied) to = i;
        if (figure->errors) draw_band(&view, from, to);
        /* A filled area would darken the lower half of a band. */
        if (!draw_stretch(&view, from, to, figure->style == PLOT_AREA && !figure->errors) &&
            !marked)
            draw_dot(&view, view.slices[from].first);
        from = to;
    }
    for (size_t i = 0; marked && i < curve->count; i++)
        if (isfinite(curve->y[i]) && is_on_curve(figure, i))
            draw_dot(&view, (point){curve->x[i], curve->y[i]});
    mark_infinities(&view);
    fputs("</g>\n", stream);
}
