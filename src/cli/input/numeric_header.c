#include "input/numeric_header.h"

#include "input/columns.h"

#include <math.h>
#include <string.h>

/* Years that head columns run from the first censuses to long projections. */
enum { FIRST_YEAR = 1800, LAST_YEAR = 2200, FEWEST_ROWS_TO_CONTRAST = 3 };

/* Written as a plain integer, as a label would be; otherwise NaN. */
static double label_value(cell source) {
    number label = parse_number(source.text, source.length, 0);
    return label.kind == CELL_NUMBER && !label.mark ? label.value : NAN;
}

/* "--x 2019" in a narrower table can only be a name. */
static bool holds_requested_digits(const input_request *request, const record *row) {
    for (int k = 0; k < request->n_columns; k++) {
        const char *name = request->columns[k];
        if (!name || column_number(name) <= row->count) continue;
        for (int i = 0; i < row->count; i++)
            if (row->cells[i].length == strlen(name) &&
                memcmp(row->cells[i].text, name, strlen(name)) == 0)
                return true;
    }
    return false;
}

/* Whether the cells from start on are 0, 1, 2 and so on, as pandas names columns. */
static bool counts_from_zero(const record *row, int start) {
    for (int i = start; i < row->count; i++)
        if (label_value(row->cells[i]) != i - start) return false;
    return true;
}

/* How many years end the row, rising or falling, with only words before them; or else 0. */
static int count_years(const record *row, const sampled_line *line) {
    double previous = 0, step = 0;
    for (int n = 0; n < line->numbers; n++) {
        double year = label_value(row->cells[row->filled - 1 - n]);
        if (!(year >= FIRST_YEAR && year <= LAST_YEAR) || year == previous) return 0;
        if (n > 1 && (year - previous) * step < 0) return 0;
        step = year - previous;
        previous = year;
    }
    return line->numbers;
}

typedef struct {
    int rows;
    int like_years; /* rows whose last cells are all of about the size of a year */
    int integers;   /* rows whose last cells are all plain integers */
} rows_below;

static rows_below survey_below(const reading *file, const sample *seen, int first, int last_cells,
                               record *row) {
    rows_below below = {0};
    for (int at = first + 1; at < seen->n_lines; at++) {
        const sampled_line *line = &seen->lines[at];
        if (line->numbers == 0 || line->count != seen->lines[first].count) continue;
        split_record(line->text, file->stream.end, seen->delimiter, row);
        int near = 0, integers = 0, end = seen->lines[first].filled;
        for (int i = end - last_cells; i < end; i++) {
            double value = label_value(row->cells[i]);
            near += 2 * value >= FIRST_YEAR && value <= 2 * LAST_YEAR;
            integers += !isnan(value);
        }
        below.rows++;
        below.like_years += near == last_cells;
        below.integers += integers == last_cells;
    }
    return below;
}

/* Whether the first row's label in this column is unlike the values below it. Either it lies far
 * outside them, or only it has no decimals, and the column does not simply rise from it. */
static bool stands_out(const reading *file, const sample *seen, int first, int column,
                       record *row) {
    const double far = 4; /* standard deviations: 1 in 16,000 normal values lies farther */
    double sum = 0, squares = 0, least = INFINITY, most = -INFINITY, previous = 0;
    int count = 0, integers = 0, rises = 0;
    for (int at = first + 1; at < seen->n_lines; at++) {
        if (seen->lines[at].count != seen->lines[first].count) continue;
        split_record(seen->lines[at].text, file->stream.end, seen->delimiter, row);
        number parsed = cell_value(file, row->cells[column], NULL);
        if (parsed.kind != CELL_NUMBER) continue;
        double offset = parsed.value - column;
        count++;
        integers += !parsed.mark && offset == floor(offset);
        rises += offset >= previous;
        previous = offset;
        sum += offset;
        squares += offset * offset;
        least = offset < least ? offset : least;
        most = offset > most ? offset : most;
    }
    if (count < 2) return false;
    double mean = sum / count, variance = (squares - mean * sum) / (count - 1);
    /* Whole numbers may agree by chance, so their spread counts as at least 1. */
    if (integers == count && variance < 1) variance = 1;
    if ((least > 0 || most < 0) && mean * mean > far * far * variance) return true;
    return column == 0 && integers == 0 && rises < count;
}

static bool any_label_stands_out(const reading *file, const sample *seen, int first, record *row) {
    enum { MOST_COLUMNS = 8 }; /* each takes a pass over the sample */
    for (int i = 0; i < seen->lines[first].count && i < MOST_COLUMNS; i++)
        if (stands_out(file, seen, first, i, row)) return true;
    return false;
}

first_row_role judge_first_row(const reading *file, const sample *seen, int first,
                               record *scratch) {
    if (first + 1 >= seen->n_lines) return ROW_IS_DATA;
    const sampled_line *line = &seen->lines[first], *second = line + 1;
    if (line->numbers == 0 || line->count != second->count || line->count < seen->filled)
        return ROW_IS_DATA;
    split_record(line->text, file->stream.end, seen->delimiter, scratch);
    if (holds_requested_digits(file->request, scratch)) return ROW_IS_HEADER;

    bool words_above_numbers = line->texts > second->texts && line->numbers < second->numbers;
    bool indexed = scratch->cells[0].length == 0 && counts_from_zero(scratch, 1);
    bool counting = counts_from_zero(scratch, 0);
    int years = count_years(scratch, line);
    if (words_above_numbers || indexed) return ROW_IS_EITHER;
    if (!counting && years == 0) return ROW_IS_DATA;

    rows_below below = survey_below(file, seen, first, line->numbers, scratch);
    /* Data often starts with 0 or with 0, 1, but seldom with 0, 1, 2. */
    if (counting && line->count >= 3 && below.rows > 0 && below.integers == 0) return ROW_IS_EITHER;
    if (counting)
        return any_label_stands_out(file, seen, first, scratch) ? ROW_IS_ODD_DATA : ROW_IS_DATA;
    if (years >= 2 && below.rows > 0 && below.like_years == 0)
        return line->texts > 0 || years >= 3 ? ROW_IS_HEADER : ROW_IS_EITHER;
    /* One year may be an outlier, and several may head counts in the thousands. */
    bool suspect = years >= 3 ? 2 * below.like_years < below.rows : below.like_years == 0;
    return suspect && line->texts > 0 && below.rows >= FEWEST_ROWS_TO_CONTRAST ? ROW_IS_EITHER
                                                                               : ROW_IS_DATA;
}
