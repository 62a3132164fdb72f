#include "curve.h"

#include <math.h>

#define COLOUR "#1f63b0"

enum { SLICES = 1400, MOST_MARKED = 50, SLICES_PER_GAP_MARK = 14 };

typedef struct {
    double x, y;
} point;

typedef struct {
    bool occupied, has_gap;
    point first, lowest, highest, last;
} slice;

typedef struct {
    FILE *stream;
    const axis *x, *y;
    slice slices[SLICES];
} canvas;

static void fill_slices(canvas *view, const plot_points *curve) {
    for (size_t i = 0; i < curve->count; i++) {
        point p = {curve->x[i], curve->y[i]};
        int index = (int)(share_of(view->x, p.x) * SLICES);
        slice *s = &view->slices[index < 0 ? 0 : index < SLICES ? index : SLICES - 1];
        if (!isfinite(p.y)) {
            s->has_gap = true;
            continue;
        }
        if (!s->occupied) s->first = s->lowest = s->highest = s->last = p;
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

static void mark_gaps(const canvas *view) {
    const axis *x = view->x;
    for (int i = 0; i < SLICES; i++) {
        if (!view->slices[i].has_gap) continue;
        fprintf(view->stream, "<path class=\"gap\" fill=\"#c2452d\" d=\"M%.2f,%.2fl-3-6h6z\"/>\n",
                x->start + (x->end - x->start) * (i + 0.5) / SLICES, view->y->start);
        i += SLICES_PER_GAP_MARK;
    }
}

void draw_curve(FILE *stream, const plot *figure, const axis *x, const axis *y) {
    const plot_points *curve = &figure->curve;
    canvas view = {.stream = stream, .x = x, .y = y};
    fill_slices(&view, curve);
    bool marked = curve->count <= MOST_MARKED;
    fputs("<g id=\"curve\" fill=\"" COLOUR "\" stroke-width=\"2\" stroke-linejoin=\"round\" "
          "stroke-linecap=\"round\">\n",
          stream);
    for (int from = 0; from < SLICES; from++) {
        if (!view.slices[from].occupied) continue;
        int to = from;
        for (int i = from + 1; i < SLICES && (view.slices[i].occupied || !view.slices[i].has_gap);
             i++)
            if (view.slices[i].occupied) to = i;
        if (!draw_stretch(&view, from, to, figure->style == PLOT_AREA) && !marked)
            draw_dot(&view, view.slices[from].first);
        from = to;
    }
    for (size_t i = 0; marked && i < curve->count; i++)
        if (isfinite(curve->y[i])) draw_dot(&view, (point){curve->x[i], curve->y[i]});
    mark_gaps(&view);
    fputs("</g>\n", stream);
}
