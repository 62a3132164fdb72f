/* Reads delimited text from top to bottom, and accounts for every line that gives no row. */
#include "input/encoding.h"
#include "input/formats.h"
#include "input/layout.h"
#include "input/message.h"
#include "input/text_reader.h"

#include <inttypes.h>
#include <stdlib.h>

static bool prepare_text(reading *file) {
    byte_stream *stream = &file->stream;
    const char *encoding = detect_wide_encoding(stream->next, stream_available(stream));
    if (!encoding && !stream_starts_with(stream, BYTE_ORDER_MARK, 3))
        encoding = file->request->encoding;
    if (encoding && !stream_decode(stream, encoding)) return false;
    while (stream_starts_with(stream, BYTE_ORDER_MARK, 3)) stream->next += 3;
    return check_is_text(file->request, stream);
}

static bool skip_lines(text_reader *reader) {
    byte_stream *stream = &reader->file->stream;
    while (reader->next_line <= reader->file->request->skip_lines) {
        if (!stream_want(stream, 2)) return false;
        if (stream_available(stream) == 0) return true;
        char c = *stream->next++;
        reader->next_line += c == '\n' || (c == '\r' && !stream_starts_with(stream, "\n", 1));
    }
    reader->seen.first_line = reader->next_line;
    return stream_want(stream, 2 * INPUT_MAX_LINE_BYTES);
}

static void print_column_notes(const text_reader *reader, int k) {
    const text_column *column = &reader->columns[k];
    const char *name = reader->file->stream.name;
    int position = column->index + 1;
    if (column->mark_is_used && column->mark == ',' && !reader->file->request->decimal_mark)
        print_message("%s: column %d has decimal commas", name, position);
    if (column->has_bare_exponents)
        print_message("%s: column %d has Fortran's exponents, so 0.5-100 is read as 0.5e-100", name,
                      position);
    if (column->name_is_doubtful)
        print_message("warning: %s: took line %" PRId64
                      " as the header, though \"%s\" looks like a bad "
                      "value; if it is a name, %sheader yes says so",
                      name, reader->seen.lines[reader->found.header].number, column->name,
                      reader->file->request->flag_prefix);
    if (column->kind == CELL_NUMBER && column->guess.count > 0)
        print_message("warning: %s: column %d is read as numbers, but looks like dates; to read it "
                      "as such, give %s",
                      name, position, column->guess.flags);
    if (is_time(column->kind))
        print_message("%s: column %d has times%s, so its unit is seconds since 1970-01-01 UTC",
                      name, position, column->kind == CELL_ZONED_TIME ? "" : " with no zone");
    if (column->kind == CELL_UNZONED_TIME && column->clock_follows)
        print_message("warning: %s: the times of day in column %d are not added to column %d", name,
                      position + 1, position);
    if (ends_with_its_sum(&reader->sums[k]))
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
    if (reader->repeats > 0)
        print_message("%s: skipped %" PRId64 " repeated header line%s (first: line %" PRId64 ")",
                      name, reader->repeats, plural(reader->repeats), reader->first_repeat);
    if (reader->footer > 0 && *reader->first_note)
        print_message("%s: ignored the notes below the table, from line %" PRId64
                      ", starting \"%s\"",
                      name, reader->footer, reader->first_note);
    else if (reader->footer > 0)
        print_message("%s: ignored the totals below the table, from line %" PRId64, name,
                      reader->footer);
    if (reader->total_inside > 0)
        print_message("warning: %s: line %" PRId64
                      " looks like a row of totals, but counts as data",
                      name, reader->total_inside);
    if (reader->found.header < 0 && file->request->header == HEADER_AUTO)
        print_message("%s: found no header, so the first row is data", name);
    for (int k = 0; k < file->request->n_columns; k++) print_column_notes(reader, k);
}

static void summarize_times(const text_reader *reader) {
    input_summary *summary = reader->file->summary;
    for (int k = 0; k < reader->file->request->n_columns; k++) {
        cell_kind kind = reader->columns[k].kind;
        summary->is_time[k] = is_time(kind);
        summary->has_zone[k] = kind == CELL_ZONED_TIME;
        summary->dates_only[k] = kind == CELL_UNZONED_TIME && !reader->has_time_of_day[k];
    }
}

bool read_text_table(reading *file) {
    text_reader *reader = calloc(1, sizeof *reader);
    if (!reader) return FAIL("out of memory");
    reader->file = file;
    reader->next_line = 1;
    bool ok = prepare_text(file) && skip_lines(reader) &&
              detect_layout(file, &reader->row, &reader->seen, &reader->found) &&
              read_heading(reader) && read_body(reader);
    if (ok) print_notes(reader);
    summarize_times(reader);
    free(reader);
    return ok;
}
