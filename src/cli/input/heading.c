/* Reads all that lies above the first row of a text table, and chooses the columns. */
#include "input/columns.h"
#include "input/labels.h"
#include "input/message.h"
#include "input/text_reader.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* The sample lies inside the window, which stays put until the rows are read. */
static void split_line(const text_reader *reader, int i, record *row) {
    split_record(reader->seen.lines[i].text, reader->file->stream.end, reader->seen.delimiter, row);
}

/* Puts the header's cells in line with the columns below them. */
static void align_headings(const text_reader *reader, record *row) {
    /* In "#items,mass" the "#" may belong to the name that was asked for. */
    if (row->cells[0].length == 1 || !is_requested_name(reader->file->request, row->cells[0]))
        uncomment_record(row, reader->seen.delimiter);
    if (reader->found.row_names) {
        memmove(row->cells + 1, row->cells, (size_t)row->count * sizeof(cell));
        row->cells[0] = (cell){"", 0, false};
    }
}

/* A name that the header's first row lacks may be in a later one, as pandas puts its index's. */
static void borrow_names(const input_request *request, const record *later, cell *headings,
                         int width) {
    for (int k = 0, index; k < request->n_columns; k++) {
        const char *name = request->columns[k];
        if (name && column_number(name) < 0 && find_name(headings, width, name, &index) == 0 &&
            find_name(later->cells, later->count < width ? later->count : width, name, &index) == 1)
            headings[index] = later->cells[index];
    }
}

static void pass_later_header_rows(text_reader *reader, cell *headings) {
    const sample *seen = &reader->seen;
    const layout *found = &reader->found;
    for (int i = found->header + 1; i < found->first_row; i++) {
        const sampled_line *line = &seen->lines[i];
        if (is_ignorable(seen, line)) continue;
        char text[QUOTE_SIZE];
        quote_line(text, line);
        print_message("%s: ignored line %" PRId64 ", %s: \"%s\"", reader->file->stream.name,
                      line->number,
                      line->has_units ? "a row of units" : "a further row of the header", text);
        split_line(reader, i, &reader->row);
        borrow_names(reader->file->request, &reader->row, headings, found->width);
    }
}

/* A line that could pass for a row is known again only where the quick scan would leave it alone:
 * it skips rows with missing values, and watches for no value but the header's. */
static void remember_if_distinct(text_reader *reader, int i) {
    const record *row = &reader->row;
    const input_request *request = reader->file->request;
    split_line(reader, i, &reader->row);
    bool passes = row_fits(row, reader->found.width), missing = false;
    double first_value = NAN;
    for (int k = 0; passes && k < request->n_columns; k++) {
        const text_column *column = &reader->columns[k];
        number parsed = cell_value(reader->file, row->cells[column->index], column->time_format);
        passes = parsed.kind != CELL_TEXT;
        missing |= parsed.kind == CELL_MISSING;
        if (k == 0) first_value = parsed.value;
    }
    if (passes && missing && request->skip_missing) return;
    if (passes && !missing) {
        bool only_numbers = reader->seen.lines[i].texts == 0 && row->cells[0].length > 0;
        if (i != reader->found.header || only_numbers) return;
        reader->columns[0].header_value = first_value;
    }
    remember_line(&reader->heading, row);
}

/* Whether only its place makes the first line a header: nothing in it names a column of values. */
static bool is_doubtful_header(const text_reader *reader) {
    const sampled_line *line = &reader->seen.lines[reader->found.header];
    return reader->file->request->header == HEADER_AUTO && !line->named && line->numbers == 0 &&
           !(line->name_places << reader->found.row_names & reader->seen.value_places);
}

static bool start_columns(text_reader *reader) {
    reading *file = reader->file;
    const layout *found = &reader->found;
    cell *headings = found->header >= 0 ? reader->header.cells : NULL;
    if (headings) {
        split_line(reader, found->header, &reader->header);
        reader->line = reader->seen.lines[found->header].number;
        if (!check_quotes(reader, &reader->header)) return false;
        align_headings(reader, &reader->header);
        pass_later_header_rows(reader, headings);
    }
    int indices[INPUT_MAX_CHOSEN];
    if (!choose_columns(file, headings, found->width, indices)) return false;
    for (int k = 0; k < file->request->n_columns; k++)
        reader->columns[k] =
            (text_column){.index = indices[k],
                          .name = file->summary->names[k],
                          .limits = limits_of(file->request, k),
                          .time_format = k == 0 ? file->request->time_format : NULL,
                          .header_value = NAN,
                          .name_is_doubtful = headings && is_doubtful_header(reader) &&
                                              looks_like_value(headings[indices[k]])};
    survey_columns(file, &reader->seen, *found, &reader->row, reader->columns);
    return true;
}

bool read_heading(text_reader *reader) {
    const reading *file = reader->file;
    const sample *seen = &reader->seen;
    const layout *found = &reader->found;
    int ignored = 0;
    for (int i = 0; i < found->first_row; i++) {
        if (!next_record(reader)) return false;
        bool in_header = found->header >= 0 && i >= found->header;
        ignored += !seen->lines[i].blank && i != found->header &&
                   (!in_header || is_ignorable(seen, &seen->lines[i]));
    }
    if (found->width == 0 && seen->n_lines == SAMPLE_LINES)
        return FAIL("%s has no table in its first %d lines; pass over them with %sskip-lines",
                    file->stream.name, SAMPLE_LINES, file->request->flag_prefix);
    if (found->width == 0) return FAIL("%s has no rows of data", file->stream.name);
    if (ignored > 0)
        print_message("%s: ignored %d line%s above the table", file->stream.name, ignored,
                      plural(ignored));
    if (!start_columns(reader)) return false;
    for (int i = found->first_row - 1; i >= 0; i--)
        if (!is_ignorable(seen, &seen->lines[i])) remember_if_distinct(reader, i);
    return true;
}
