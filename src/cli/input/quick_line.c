#include "input/quick_line.h"

#include "base/numbers.h"
#include "input/cursor.h"
#include "input/footer.h"
#include "input/sixteen.h"

void complete_line_rules(line_rules *rules) {
    rules->convert_in_lanes = choose_lane_converter();
    for (int c = 0; c <= UCHAR_MAX; c++) rules->pads_cell[c] = pads_cell((char)c, rules->delimiter);
    for (int k = 0; k < rules->file->request->n_columns; k++)
        rules->choices[rules->columns[k].index] |= (uint8_t)(1 << k);
}

static inline const char *skip_padding(const line_rules *rules, const char *c) {
    while (rules->pads_cell[(unsigned char)*c]) c++;
    return c;
}

/* Finds the first line break, or the first of two other bytes. */
INLINE const char *find_stop(const char *c, char one, char other) {
    for (;; c += 16) {
        sixteen bytes = load_sixteen(c);
        unsigned stops =
            top_bits((sixteen)((bytes == '\n') | (bytes == '\r') | (bytes == (unsigned char)one) |
                               (bytes == (unsigned char)other)));
        if (stops) return c + (unsigned)__builtin_ctz(stops);
    }
}

INLINE const char *find_cell_end(const char *c, char delimiter) {
    return find_stop(c, delimiter, (char)(delimiter == ' ' ? '\t' : delimiter));
}

/* Returns the cell's end, or NULL unless its quotes close properly on this line. */
INLINE const char *delimit_cell(const line_rules *rules, char delimiter, const char *c,
                                cell *found) {
    if (__builtin_expect(*c <= '"', false)) {
        c = skip_padding(rules, c);
        if (*c == '"') {
            const char *close = find_stop(c + 1, '"', '"');
            while (close[0] == '"' && close[1] == '"') close = find_stop(close + 2, '"', '"');
            if (*close != '"') return NULL;
            *found = (cell){c + 1, (size_t)(close - c - 1), true};
            c = delimiter == ' ' ? close + 1 : skip_padding(rules, close + 1);
            return ends_cell(*c, delimiter) ? c : NULL;
        }
    }
    const char *end = find_cell_end(c, delimiter);
    *found = (cell){c, (size_t)(end - c), false};
    return end;
}

bool labels_a_special_row(cell first) {
    if (first.text[0] == BYTE_ORDER_MARK[0]) return true;
    first = trim_cell(first);
    return cell_remark(first) != REMARK_NONE || is_total_label(first);
}

/* Returns the start of the next line, or NULL if more than empty cells are left on this one. */
static inline const char *finish_line(const line_rules *rules, const char *c) {
    if (*c == '\n') return c + 1;
    for (int cells = rules->width; *c != '\n' && *c == rules->delimiter; cells++) {
        if (cells == INPUT_MAX_COLUMNS) return NULL;
        c = skip_padding(rules, c + 1);
    }
    c += *c == '\r';
    return *c == '\n' ? c + 1 : NULL;
}

/* Returns the start of the next line, or NULL if this one is unusual. */
INLINE const char *delimit_line(const line_rules *rules, const char *start, line_batch *batch,
                                int line) {
    const char delimiter = rules->delimiter, *c = start;
    const int width = rules->width;
    for (int i = 0; i < width; i++) {
        if (i > 0 && is_line_break(*c)) return NULL;
        cell found;
        c = delimit_cell(rules, delimiter, c + (i > 0 && delimiter != ' '), &found);
        unsigned choices = rules->choices[i];
        /* In a chosen column, no such label can pass for a value. */
        if (!c || (i == 0 && !choices && !is_digit(*found.text) && labels_a_special_row(found)))
            return NULL;
        for (; choices; choices &= choices - 1) batch->cells[__builtin_ctz(choices)][line] = found;
        if (delimiter == ' ') c = skip_padding(rules, c);
    }
    c = finish_line(rules, c);
    return c && c - start <= INPUT_MAX_LINE_BYTES ? c : NULL;
}

void delimit_lines(const line_rules *rules, const char *text, const char *stop, line_batch *batch) {
    memset(batch->faults, LINE_FINE, sizeof batch->faults);
    batch->has_faults = false;
    bool lone = rules->delimiter == NO_DELIMITER && rules->width == 1 && rules->choices[0] == 1;
    if (lone && delimit_lone_cells(text, stop, batch)) return;
    int line = 0;
    for (; line < BATCH_LINES && text < stop; line++) {
        batch->starts[line] = text;
        const char *next = delimit_line(rules, text, batch, line);
        if (!next) {
            for (int k = 0; k < INPUT_MAX_CHOSEN; k++)
                batch->cells[k][line] = (cell){text, 0, false};
            batch->faults[line] = LINE_UNUSUAL;
            batch->has_faults = true;
            next = next_line(text, stop);
        }
        text = next;
    }
    batch->starts[line] = text;
    batch->count = line;
}
