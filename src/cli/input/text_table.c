/* Takes delimited text as far as its first row, and accounts for every line that gives no row. */
#include "input/columns.h"
#include "input/encoding.h"
#include "input/labels.h"
#include "input/message.h"
#include "input/text_reader.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Fixed-width exports pad the end of a cell with zero bytes. Any others mean binary data. */
static bool has_stray_zeros(const byte_stream *stream) {
    const char *c = stream->next, *end = stream->end;
    while ((c = memchr(c, '\0', (size_t)(end - c))) != NULL) {
        if (c == stream->next) return true;
        while (c < end && *c == '\0') c++;
        if (c == end ? stream->finished : !strchr(",;|\" \t\r\n", *c)) return true;
    }
    return false;
}

static bool prepare_text(reading *file) {
    byte_stream *stream = &file->stream;
    const char *encoding = detect_wide_encoding(stream->next, stream_available(stream));
    if (!encoding && !stream_starts_with(stream, "\xef\xbb\xbf", 3))
        encoding = file->request->encoding;
    if (encoding && !stream_decode(stream, encoding)) return false;
    while (stream_starts_with(stream, "\xef\xbb\xbf", 3)) stream->next += 3;
    if (has_stray_zeros(stream))
        return FAIL("%s holds zero bytes, so it is not text; for raw float64 give %sformat f64",
                    stream->name, file->request->flag_prefix);
    return true;
}

static bool skip_lines(text_reader *reader) {
    byte_stream *stream = &reader->file->stream;
    while (reader->next_line <= reader->file->request->skip_lines) {
        if (!stream_want(stream, 2)) return false;
        if (stream_available(stream) == 0) return true;
        char c = *stream->next++;
        reader->next_line += c == '\n' || (c == '\r' && !stream_starts_with(stream, "\n", 1));
    }
    return stream_want(stream, 2 * INPUT_MAX_LINE_BYTES);
}

/* Puts the current row's cells in line with the columns below them. */
static const cell *align_headings(text_reader *reader) {
    record *row = &reader->row;
    /* In "#items,mass" the "#" may belong to the name that was asked for. */
    if (row->cells[0].length == 1 || !is_requested_name(reader->file->request, row->cells[0]))
        uncomment_record(row, reader->seen.delimiter);
    if (reader->found.row_names) {
        memmove(row->cells + 1, row->cells, (size_t)row->count * sizeof(cell));
        row->cells[0] = (cell){"", 0, false};
    }
    return row->cells;
}

/* Everything above the first row lies inside the sample, so the window stays put. */
static bool read_heading(text_reader *reader) {
    reading *file = reader->file;
    layout found = reader->found;
    int ignored = 0, indices[INPUT_MAX_CHOSEN];
    for (int i = 0; i < found.first_row; i++) {
        if (!next_record(reader)) return false;
        ignored += i != found.header && !reader->seen.lines[i].blank;
    }
    if (found.width == 0 && reader->seen.n_lines == SAMPLE_LINES)
        return FAIL("%s has no table in its first %d lines; pass over them with %sskip-lines",
                    file->stream.name, SAMPLE_LINES, file->request->flag_prefix);
    if (found.width == 0) return FAIL("%s has no rows of data", file->stream.name);
    if (ignored > 0)
        print_message("%s: ignored %d line%s above the table", file->stream.name, ignored,
                      plural(ignored));
    if (found.header >= 0 && !check_quotes(reader)) return false;

    const cell *headings = found.header >= 0 ? align_headings(reader) : NULL;
    if (!choose_columns(file, headings, found.width, indices)) return false;
    for (int k = 0; k < file->request->n_columns; k++)
        reader->columns[k] = (text_column){.index = indices[k],
                                           .name = file->summary->names[k],
                                           .limits = limits_of(file->request, k)};
    survey_columns(file, &reader->seen, found, &reader->row, reader->columns);
    return true;
}

static bool pass_units(text_reader *reader) {
    const layout *found = &reader->found;
    if (found->header < 0 || found->first_row >= reader->seen.n_lines) return true;
    const byte_stream *stream = &reader->file->stream;
    split_record(stream->next, stream->end, reader->seen.delimiter, &reader->row);
    if (!is_row_of_units(&reader->row)) return true;
    print_message("%s: ignored line %" PRId64 ", a row of units", stream->name, reader->next_line);
    return next_record(reader);
}

static void print_column_notes(const text_reader *reader, int k) {
    const text_column *column = &reader->columns[k];
    const char *name = reader->file->stream.name;
    int position = column->index + 1;
    if (column->mark_is_used && column->mark == ',' && !reader->file->request->decimal_mark)
        print_message("%s: column %d has decimal commas", name, position);
    if (is_time(column->kind))
        print_message("%s: column %d has times%s, so its unit is seconds since 1970-01-01 UTC",
                      name, position, column->kind == CELL_ZONED_TIME ? "" : " with no zone");
    if (column->kind == CELL_UNZONED_TIME && column->clock_follows)
        print_message("warning: %s: the times of day in column %d are not added to column %d", name,
                      position + 1, position);
    if (ends_with_its_sum(&reader->tallies[k]))
        print_message("warning: %s: the last value in column %d is the sum of the others, but "
                      "counts as data",
                      name, position);
}

static void print_notes(const text_reader *reader) {
    const reading *file = reader->file;
    const char *name = file->stream.name;
    if (reader->blank_rows > 0)
        print_message("%s: ignored %" PRId64 " blank row%s inside the table", name,
                      reader->blank_rows, plural(reader->blank_rows));
    if (reader->comments > 0)
        print_message("%s: ignored %" PRId64 " comment%s inside the table", name, reader->comments,
                      plural(reader->comments));
    if (reader->totals_below > 0)
        print_message("%s: ignored the totals below the table, from line %" PRId64, name,
                      reader->totals_below);
    if (reader->total_inside > 0)
        print_message("warning: %s: line %" PRId64
                      " looks like a row of totals, but counts as data",
                      name, reader->total_inside);
    if (reader->found.header < 0 && file->request->header == HEADER_AUTO)
        print_message("%s: found no header, so the first row is data", name);
    for (int k = 0; k < file->request->n_columns; k++) print_column_notes(reader, k);
}

bool read_text_table(reading *file) {
    text_reader *reader = calloc(1, sizeof *reader);
    if (!reader) return FAIL("out of memory");
    reader->file = file;
    reader->next_line = 1;
    bool ok = prepare_text(file) && skip_lines(reader) &&
              detect_layout(file, reader->next_line, &reader->row, &reader->seen, &reader->found) &&
              read_heading(reader) && pass_units(reader) && read_body(reader);
    if (ok) print_notes(reader);
    free(reader);
    return ok;
}
