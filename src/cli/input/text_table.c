/* Reads delimited text row by row, and accounts for every line that gives no row. */
#include "input/columns.h"
#include "input/encoding.h"
#include "input/message.h"
#include "input/text_column.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    reading *file;
    int64_t line, next_line; /* where the current row starts, and the next */
    int64_t blank_rows, comments;
    int64_t total_line; /* of the latest row, if that is labelled as a total; otherwise 0 */
    layout found;
    text_column columns[INPUT_MAX_CHOSEN];
    sample seen;
    record row;
} text_reader;

static bool prepare_text(reading *file) {
    byte_stream *stream = &file->stream;
    const char *encoding = detect_wide_encoding(stream->next, stream_available(stream));
    if (!encoding && !stream_starts_with(stream, "\xef\xbb\xbf", 3))
        encoding = file->request->encoding;
    if (encoding && !stream_decode(stream, encoding)) return false;
    while (stream_starts_with(stream, "\xef\xbb\xbf", 3)) stream->next += 3;
    if (memchr(stream->next, '\0', stream_available(stream)))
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

/* The stream must hold RECORD_LOOKAHEAD bytes, or all that remain. */
static bool next_record(text_reader *reader) {
    byte_stream *stream = &reader->file->stream;
    stream->next = split_record(stream->next, stream->end, reader->seen.delimiter, &reader->row);
    reader->line = reader->next_line;
    reader->next_line += reader->row.lines;
    if (reader->row.fault == RECORD_TOO_LONG)
        return FAIL("%s: line %" PRId64 " is longer than the limit of %d bytes", stream->name,
                    reader->line, INPUT_MAX_LINE_BYTES);
    if (reader->row.fault == RECORD_TOO_WIDE)
        return FAIL("%s: line %" PRId64 " has more than the limit of %d columns", stream->name,
                    reader->line, INPUT_MAX_COLUMNS);
    return true;
}

static bool check_quotes(const text_reader *reader) {
    return reader->row.fault != RECORD_BAD_QUOTES ||
           FAIL("%s: line %" PRId64 " has a quote that is not closed at the end of its cell",
                reader->file->stream.name, reader->line);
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
        reader->columns[k] = (text_column){.index = indices[k], .name = file->summary->names[k]};
    guess_decimal_marks(file, &reader->seen, found, &reader->row, reader->columns);
    return true;
}

static bool is_total_label(cell label) {
    static const char *const words[] = {"total", "totals", "grand total", "sum", "mean", "average"};
    size_t length = label.length - (label.length > 0 && label.text[label.length - 1] == ':');
    return is_one_of(label.text, length, words, sizeof words / sizeof *words);
}

static bool read_row(text_reader *reader, const char *advice) {
    reading *file = reader->file;
    const record *row = &reader->row;
    int width = reader->found.width;
    if (!check_quotes(reader)) return false;
    if (row->count < width || row->filled > width) {
        char text[40];
        copy_cell(text, sizeof text, row->cells[0]);
        return FAIL("%s: line %" PRId64 ", starting \"%s\", has %d cell%s where the table has %d%s",
                    file->stream.name, reader->line, text, row->count, plural(row->count), width,
                    advice);
    }
    double values[INPUT_MAX_CHOSEN];
    bool missing = false;
    for (int k = 0; k < file->request->n_columns; k++) {
        text_column *column = &reader->columns[k];
        if (!read_cell(file, column, row->cells[column->index], reader->line, advice, &values[k]))
            return false;
        missing |= isnan(values[k]) != 0;
    }
    reader->total_line = !missing && reader->columns[0].index > 0 && is_total_label(row->cells[0])
                             ? reader->line
                             : 0;
    if (missing) count_missing_row(file, reader->line);
    return missing || deliver_row(file, values);
}

static bool read_body(text_reader *reader) {
    byte_stream *stream = &reader->file->stream;
    const char *flag = reader->file->request->flag_prefix;
    char advice[120];
    snprintf(advice, sizeof advice,
             "; if the table starts elsewhere, see %sskip-lines and %sheader", flag, flag);
    int64_t blank_run = 0;
    while (stream_want(stream, RECORD_LOOKAHEAD)) {
        if (stream_available(stream) == 0) return true;
        if (!next_record(reader)) return false;
        if (record_is_blank(&reader->row)) {
            blank_run++;
        } else if (is_comment(&reader->seen, record_remark(&reader->row), reader->row.count)) {
            reader->comments++;
        } else {
            if (!read_row(reader, advice)) return false;
            advice[0] = '\0';
            reader->blank_rows += blank_run;
            blank_run = 0;
        }
    }
    return false;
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
    if (reader->total_line > 0)
        print_message("warning: %s: line %" PRId64
                      " looks like a row of totals, but counts as data",
                      name, reader->total_line);
    if (reader->found.header < 0 && file->request->header == HEADER_AUTO)
        print_message("%s: found no header, so the first row is data", name);
    for (int k = 0; k < file->request->n_columns && !file->request->decimal_mark; k++)
        if (reader->columns[k].settled && reader->columns[k].mark == ',')
            print_message("%s: column %d has decimal commas", name, reader->columns[k].index + 1);
}

bool read_text_table(reading *file) {
    text_reader *reader = calloc(1, sizeof *reader);
    if (!reader) return FAIL("out of memory");
    reader->file = file;
    reader->next_line = 1;
    bool ok = prepare_text(file) && skip_lines(reader) &&
              detect_layout(file, reader->next_line, &reader->row, &reader->seen, &reader->found) &&
              read_heading(reader) && read_body(reader);
    if (ok) print_notes(reader);
    free(reader);
    return ok;
}
