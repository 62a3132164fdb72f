#include "input/text_column.h"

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

void survey_columns(const reading *file, const sample *seen, layout found, record *scratch,
                    text_column *columns) {
    int n_columns = file->request->n_columns;
    bool point = false, comma = false;
    for (int row = found.first_row; row < seen->n_lines; row++) {
        if (is_comment(seen, seen->lines[row].remark, seen->lines[row].count)) continue;
        split_record(seen->lines[row].text, file->stream.end, seen->delimiter, scratch);
        for (int k = 0; k < n_columns; k++)
            if (columns[k].index + 1 < scratch->filled &&
                scratch->cells[columns[k].index].length <= sizeof "2024-01-31" - 1)
                columns[k].clock_follows |= is_time_of_day(scratch->cells[columns[k].index + 1]);
        for (int i = 0; i < scratch->filled; i++) {
            number parsed = parse_number(scratch->cells[i].text, scratch->cells[i].length, 0);
            if (!parsed.mark || parsed.ambiguous) continue;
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
    char text[64], label[INPUT_NAME_SIZE + 8] = "";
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

bool read_cell(const reading *file, text_column *column, cell source, int64_t line,
               const char *advice, double *value) {
    number parsed = parse_number(source.text, source.length, file->request->decimal_mark);
    *value = NAN;
    if (parsed.kind == CELL_MISSING)
        return file->request->skip_missing ||
               refuse_cell(file, column, source, line, "is missing or not finite",
                           "; --skip-missing leaves such rows out");
    if (parsed.kind == CELL_TEXT) {
        const char *cause = explain_text(source);
        const char *fault = is_time(column->kind) ? "is not an ISO 8601 time" : "is not a number";
        return refuse_cell(file, column, source, line, fault, cause ? cause : advice);
    }
    if (parsed.kind == CELL_IMPOSSIBLE_TIME)
        return refuse_cell(file, column, source, line, "is not a date or time that exists", "");
    if (column->kind != CELL_MISSING && column->kind != parsed.kind)
        return refuse_cell(file, column, source, line, change_of_kind(column->kind, parsed.kind),
                           "");
    column->kind = parsed.kind;
    if (parsed.mark && !hold_to_one_mark(file, column, source, line, parsed)) return false;
    *value = parsed.value;
    return is_within(column->limits, *value) ||
           refuse_cell(file, column, source, line, column->limits.reason, "");
}
