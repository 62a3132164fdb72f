#include "input/totals.h"

#include <math.h>

/* A shorter column may end with its sum by chance, and a longer one fits no spreadsheet. */
enum { FEWEST_TALLIED = 6, MOST_TALLIED = 1 << 20 };

bool is_total_label(cell label) {
    static const char *const words[] = {"total",  "totals", "grand total", "subtotal",
                                        "sum",    "mean",   "average",     "summe",
                                        "gesamt", "totaal", "totale"};
    size_t length = label.length - (label.length > 0 && label.text[label.length - 1] == ':');
    return is_one_of(label.text, length, words, sizeof words / sizeof *words);
}

bool only_totals_remain(const byte_stream *stream, const char *text, const sample *seen,
                        record *scratch) {
    if (stream->end - text >= RECORD_LOOKAHEAD) return false;
    while (text < stream->end) {
        text = split_record(text, stream->end, seen->delimiter, scratch);
        if (!is_total_label(scratch->cells[0]) && !record_is_blank(scratch) &&
            !is_comment(seen, cell_remark(scratch->cells[0]), scratch->count))
            return false;
    }
    return true;
}

void tally_values(column_tally *tally, const double *values, size_t count) {
    column_tally now = *tally;
    now.rows += (int64_t)count;
    for (size_t i = 0; i < count && now.rows <= MOST_TALLIED; i++) {
        now.sum += now.last;
        if (fabs(now.last) > now.largest) now.largest = fabs(now.last);
        now.last = values[i];
    }
    *tally = now;
}

bool ends_with_its_sum(const column_tally *tally) {
    double size = fabs(tally->last);
    return tally->rows >= FEWEST_TALLIED && tally->rows <= MOST_TALLIED && size > tally->largest &&
           fabs(tally->sum - tally->last) <= 1e-9 * size;
}
