#include "input/text_column.h"

#include "input/cursor.h"
#include "input/encoding.h"
#include "input/labels.h"
#include "input/message.h"

#include <inttypes.h>
#include <math.h>

/* The mark of the whole file, given which marks its unambiguous cells have shown. */
static char file_mark(char delimiter, bool point, bool comma) {
    if (delimiter == ',') return '.';
    if (point != comma) return point ? '.' : ',';
    /* Semicolons come from countries where 1.234 is often over a thousand. */
    return point || delimiter == ';' ? '\0' : '.';
}

/* Rows of another kind, such as totals or a repeated header, have no digit in this column. */
static void guess_times(const reading *file, const sample *seen, layout found, record *row,
                        text_column *column) {
    cell cells[SAMPLE_LINES];
    int first = column->name_is_doubtful ? found.header : found.first_row;
    int count = 0, numbers = 0, readable = 0;
    for (const sampled_line *line = seen->lines + first; line < seen->lines + seen->n_lines;
         line++) {
        split_record(line->text, file->stream.end, seen->delimiter, row);
        if (is_ignorable(seen, line) || !row_fits(row, found.width)) continue;
        cell source = row->cells[column->index];
        cell_kind kind = cell_value(file, source, NULL).kind;
        bool has_digit = false;
        for (size_t i = 0; i < source.length; i++) has_digit |= is_digit(source.text[i]);
        if (kind == CELL_MISSING || !has_digit) continue;
        cells[count++] = source;
        numbers += kind == CELL_NUMBER;
        readable += is_time(cell_value(file, source, column->time_format).kind);
    }
    column->guess_is_for_numbers = numbers == count;
    if (readable < count && (numbers == 0 || numbers == count))
        column->guess =
            guess_time_formats(cells, count, numbers == count, file->request->flag_prefix);
}

static void survey_cell(const reading *file, const record *row, text_column *column) {
    if (column->index >= row->filled) return;
    const cell *source = &row->cells[column->index];
    column->has_values |= cell_value(file, *source, column->time_format).kind >= CELL_NUMBER;
    if (column->index + 1 < row->filled && source->length <= strlen("2024-01-31"))
        column->clock_follows |= is_time_of_day(source[1]);
}

void survey_columns(const reading *file, const sample *seen, layout found, record *scratch,
                    text_column *columns) {
    int n_columns = file->request->n_columns;
    bool point = false, comma = false;
    guess_times(file, seen, found, scratch, &columns[0]);
    for (int row = found.first_row; row < seen->n_lines; row++) {
        if (is_comment(seen, seen->lines[row].remark, seen->lines[row].count)) continue;
        split_record(seen->lines[row].text, file->stream.end, seen->delimiter, scratch);
        for (int k = 0; k < n_columns; k++) survey_cell(file, scratch, &columns[k]);
        for (int i = 0; i < scratch->filled; i++) {
            number parsed = parse_number(scratch->cells[i].text, scratch->cells[i].length, 0);
            if (!parsed.mark || parsed.ambiguous || is_missing_number(file, parsed.value)) continue;
            point |= parsed.mark == '.';
            comma |= parsed.mark == ',';
            for (int k = 0; k < n_columns; k++)
                if (columns[k].index == i && !columns[k].mark) columns[k].mark = parsed.mark;
        }
    }
    for (int k = 0; k < n_columns; k++)
        if (!columns[k].mark) columns[k].mark = file_mark(seen->delimiter, point, comma);
}

static bool refuse_cell(const reading *file, const text_column *column, cell source, int64_t line,
                        const char *fault, const char *advice) {
    char text[QUOTE_SIZE], label[INPUT_NAME_SIZE + 8] = "";
    copy_cell(text, sizeof text, source);
    if (*column->name) snprintf(label, sizeof label, " (%s)", column->name);
    return FAIL("%s: line %" PRId64 ", column %d%s: \"%s%s\" %s%s", file->stream.name, line,
                column->index + 1, label, text, source.length >= sizeof text ? "..." : "", fault,
                advice);
}

static const char *change_of_kind(cell_kind above, cell_kind here) {
    if (here == CELL_NUMBER) return "is a number, but the cells above it are times";
    if (above == CELL_NUMBER) return "is a time, but the cells above it are numbers";
    return here == CELL_ZONED_TIME ? "has a time zone, but the times above it have none"
                                   : "has no time zone, but the times above it have one";
}

static bool hold_to_one_mark(const reading *file, text_column *column, cell source, int64_t line,
                             number parsed) {
    const input_request *request = file->request;
    if (parsed.mark != column->mark && parsed.ambiguous) {
        char remedy[80];
        snprintf(remedy, sizeof remedy, "; give %sdecimal point or %sdecimal comma",
                 request->flag_prefix, request->flag_prefix);
        return refuse_cell(file, column, source, line, "could have decimals or thousands", remedy);
    }
    if (parsed.mark != column->mark && column->mark_is_used)
        return refuse_cell(file, column, source, line,
                           "has a different decimal mark from the cells above it", "");
    column->mark = parsed.mark;
    column->mark_is_used = true;
    return true;
}

/* Whether the text, in single quotes, can be typed as it stands in the file. */
static bool can_be_typed(cell source) {
    for (size_t i = 0; i < source.length; i++)
        if ((unsigned char)source.text[i] < ' ' || strchr("'\"\x7f", source.text[i])) return false;
    return source.length < QUOTE_SIZE && is_utf8(source.text, source.length);
}

/* Offers the first remedy that applies: a format of times, another spelling, or leaving it out. */
static bool refuse_text(const reading *file, const text_column *column, cell source, int64_t line,
                        const char *layout_advice) {
    const time_guess *guess = &column->guess;
    const char *cause = column->time_format ? NULL : explain_text(source);
    bool offers_format = guess->count > 0 && (column->time_format || !column->guess_is_for_numbers);
    char advice[2 * sizeof guess->flags];
    if (offers_format && guess->count > 1)
        snprintf(advice, sizeof advice, "; its day and month could be in either order, so give %s",
                 guess->flags);
    else if (offers_format)
        snprintf(advice, sizeof advice, "%s%s give %s", cause ? cause : ";", cause ? ", or" : "",
                 guess->flags);
    else if (cause || !column->has_values)
        snprintf(advice, sizeof advice, "%s", cause ? cause : "; is that the right column?");
    else if (can_be_typed(source))
        snprintf(advice, sizeof advice,
                 "; if it marks a missing value, give --missing '%.*s' --skip-missing%s",
                 (int)source.length, source.text, layout_advice);
    else
        snprintf(advice, sizeof advice, "%s", layout_advice);
    const char *fault = column->time_format     ? "does not have the given time format"
                        : is_time(column->kind) ? "is not an ISO 8601 time"
                                                : "is not a number";
    return refuse_cell(file, column, source, line, fault, advice);
}

bool read_cell(const reading *file, text_column *column, cell source, int64_t line,
               const char *advice, double *value) {
    number parsed = cell_value(file, source, column->time_format);
    *value = NAN;
    if (parsed.kind == CELL_MISSING)
        return file->request->skip_missing ||
               refuse_cell(file, column, source, line, "is missing or not finite",
                           "; --skip-missing leaves such rows out");
    if (parsed.kind == CELL_TEXT) return refuse_text(file, column, source, line, advice);
    if (parsed.kind == CELL_IMPOSSIBLE_TIME)
        return refuse_cell(file, column, source, line, "is not a date or time that exists", "");
    if (column->kind != CELL_MISSING && column->kind != parsed.kind)
        return refuse_cell(file, column, source, line, change_of_kind(column->kind, parsed.kind),
                           "");
    column->kind = parsed.kind;
    column->has_bare_exponents |= parsed.bare_exponent;
    if (parsed.mark && !hold_to_one_mark(file, column, source, line, parsed)) return false;
    *value = parsed.value;
    return is_within(column->limits, *value) ||
           refuse_cell(file, column, source, line, column->limits.reason, "");
}
