#include "input/footer.h"

#include "input/labels.h"

#include <math.h>
#include <string.h>

/* A shorter column may end with its sum by chance, and a longer one fits no spreadsheet. */
enum { FEWEST_SUMMED = 6, MOST_SUMMED = 1 << 20 };

bool is_total_label(cell label) {
    static const char *const words[] = {"total",  "totals", "grand total", "subtotal",
                                        "sum",    "mean",   "average",     "summe",
                                        "gesamt", "totaal", "totale"};
    size_t length = label.length - (label.length > 0 && label.text[label.length - 1] == ':');
    return is_one_of(label.text, length, words, sizeof words / sizeof *words);
}

static cell_kind kind_of(cell source) { return parse_number(source.text, source.length, 0).kind; }

/* A spreadsheet pads a note with empty cells. */
static bool fills_table(const record *row, int width) {
    return row_fits(row, width) && (row->filled > 1 || width == 1);
}

/* It starts with a word. If rows do too, or it has their cells, no number may come next. */
static bool is_note(const sample *seen, int width, const record *row) {
    if (kind_of(row->cells[0]) != CELL_TEXT || looks_like_value(row->cells[0])) return false;
    bool number_follows = row->filled > 1 && kind_of(row->cells[1]) >= CELL_NUMBER;
    if (fills_table(row, width)) return width > 1 && !seen->first_is_text && !number_follows;
    return !seen->first_is_text || !number_follows;
}

bool could_start_notes(const sample *seen, int width, const record *row, bool after_blank) {
    if (fills_table(row, width) || !is_note(seen, width, row)) return false;
    cell first = row->cells[0];
    bool several_words = row->filled > 1 ? kind_of(row->cells[1]) == CELL_TEXT
                                         : memchr(first.text, ' ', first.length) != NULL;
    return after_blank || (several_words && !seen->first_is_text);
}

bool only_footer_remains(const byte_stream *stream, const char *text, const sample *seen, int width,
                         record *scratch) {
    if (stream->end - text >= RECORD_LOOKAHEAD) return false;
    while (text < stream->end) {
        text = split_record(text, stream->end, seen->delimiter, scratch);
        cell first = scratch->cells[0];
        if (!is_note(seen, width, scratch) && !is_total_label(first) &&
            !record_is_blank(scratch, width) &&
            !is_comment(seen, cell_remark(first), scratch->count))
            return false;
    }
    return true;
}

void add_to_running_sum(running_sum *column, const double *values, size_t count) {
    running_sum now = *column;
    now.rows += (int64_t)count;
    for (size_t i = 0; i < count && now.rows <= MOST_SUMMED; i++) {
        now.sum += now.last;
        if (fabs(now.last) > now.largest) now.largest = fabs(now.last);
        now.last = values[i];
    }
    *column = now;
}

bool ends_with_its_sum(const running_sum *column) {
    const double rounding = 1e-9; /* spreadsheets show about ten digits of a sum */
    double size = fabs(column->last);
    return column->rows >= FEWEST_SUMMED && column->rows <= MOST_SUMMED && size > column->largest &&
           fabs(column->sum - column->last) <= rounding * size;
}
