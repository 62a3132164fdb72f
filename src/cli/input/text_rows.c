/* Reads the rows of delimited text: ordinary lines in parallel, and the others with care. */
#include "input/message.h"
#include "input/quick_block.h"
#include "input/text_reader.h"
#include "input/time_text.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ADVICE_SIZE = 120 };

bool next_record(text_reader *reader) {
    byte_stream *stream = &reader->file->stream;
    stream->next = split_record(stream->next, stream->end, reader->seen.delimiter, &reader->row);
    reader->line = reader->next_line;
    reader->next_line += reader->row.lines;
    return check_limits(stream->name, reader->line, reader->row.fault);
}

bool check_quotes(const text_reader *reader, const record *row) {
    return row->fault != RECORD_BAD_QUOTES ||
           FAIL("%s: line %" PRId64 " has a quote that is not closed at the end of its cell",
                reader->file->stream.name, reader->line);
}

static bool take_rows(text_reader *reader, const double *values, size_t stride, size_t count) {
    reader->blank_rows += reader->blank_run;
    reader->blank_run = 0;
    for (int k = 0; k < reader->file->request->n_columns; k++) {
        const double *column = values + (size_t)k * stride;
        add_to_running_sum(&reader->sums[k], column, count);
        if (reader->columns[k].kind != CELL_UNZONED_TIME) continue;
        for (size_t i = 0; i < count && !reader->has_time_of_day[k]; i++)
            reader->has_time_of_day[k] =
                column[i] != floor(column[i]) || (int64_t)column[i] % SECONDS_IN_DAY != 0;
    }
    return deliver_rows(reader->file, values, stride, count);
}

static bool refuse_count(text_reader *reader, const char *row_start, const char *advice) {
    const reading *file = reader->file;
    int count = reader->row.count, width = reader->found.width;
    char text[QUOTE_SIZE], remedy[ADVICE_SIZE] = "";
    copy_cell(text, sizeof text, reader->row.cells[0]);
    split_record(row_start, file->stream.end, ' ', &reader->row);
    if (reader->seen.delimiter == '\t' && reader->row.count == width)
        snprintf(remedy, sizeof remedy,
                 "; if both tabs and spaces line the columns up, give %sdelimiter space",
                 file->request->flag_prefix);
    return FAIL("%s: line %" PRId64 ", starting \"%s\", has %d cell%s where the table has %d%s",
                file->stream.name, reader->line, text, count, plural(count), width,
                *remedy ? remedy : advice);
}

/* A fault in the first row may mean that the table starts lower down. */
static void advise_on_start(const text_reader *reader, char *advice) {
    const input_request *request = reader->file->request;
    int64_t start = find_later_start(&reader->seen, reader->found, reader->line);
    if (start > 0)
        snprintf(advice, ADVICE_SIZE,
                 "; if the table starts on line %" PRId64 ", give %sskip-lines %" PRId64, start,
                 request->flag_prefix, start - 1);
}

static bool read_row(text_reader *reader, const char *row_start) {
    reading *file = reader->file;
    const record *row = &reader->row;
    char advice[ADVICE_SIZE];
    *advice = '\0';
    if (file->summary->rows + file->missing_rows == 0) advise_on_start(reader, advice);
    if (!check_quotes(reader, row)) return false;
    if (!row_fits(row, reader->found.width)) return refuse_count(reader, row_start, advice);
    double values[INPUT_MAX_CHOSEN];
    bool missing = false;
    for (int k = 0; k < file->request->n_columns; k++) {
        text_column *column = &reader->columns[k];
        if (!read_cell(file, column, row->cells[column->index], reader->line, advice, &values[k]))
            return false;
        missing |= isnan(values[k]) != 0;
    }
    if (missing) count_missing_rows(file, reader->line, 1);
    return take_rows(reader, values, 1, !missing);
}

/* A total's label that also occurs among the rows may be a category, so all such rows are data. */
static bool leave_out_footer(text_reader *reader, const char *row_start) {
    byte_stream *stream = &reader->file->stream;
    record *row = &reader->row;
    cell first = row->cells[0];
    int width = reader->found.width;
    bool total = is_total_label(first);
    if (total ? reader->total_inside > 0
              : stream->end - row_start > FOOTER_BYTES ||
                    !could_start_notes(&reader->seen, width, row, reader->blank_run > 0))
        return false;
    if (reader->file->summary->rows > 0 &&
        only_footer_remains(stream, row_start, &reader->seen, width, row)) {
        reader->footer = reader->line;
        if (!total) copy_cell(reader->first_note, sizeof reader->first_note, first);
        stream->next = stream->end;
        return true;
    }
    if (total) reader->total_inside = reader->line;
    split_record(row_start, stream->end, reader->seen.delimiter, row);
    return false;
}

/* Reads the rows that start before stop. */
static bool read_carefully(text_reader *reader, const char *stop) {
    const byte_stream *stream = &reader->file->stream;
    while (stream->next < stop) {
        const char *start = stream->next;
        if (!next_record(reader)) return false;
        if (record_is_blank(&reader->row, reader->found.width)) {
            reader->blank_run++;
        } else if (is_comment(&reader->seen, cell_remark(reader->row.cells[0]),
                              reader->row.count)) {
            reader->comments++;
        } else if (is_known_line(&reader->heading, &reader->row)) {
            if (reader->repeats++ == 0) reader->first_repeat = reader->line;
        } else if (!leave_out_footer(reader, start) && !read_row(reader, start)) {
            return false;
        }
    }
    return true;
}

static bool take_piece(void *context, const text_piece *piece) {
    text_reader *reader = context;
    reading *file = reader->file;
    for (const line_run *run = piece->runs; run < piece->runs + piece->n_runs; run++) {
        if (!read_carefully(reader, run->start)) return false;
        if (file->stream.next != run->start) continue;
        count_missing_rows(file, reader->next_line + run->first_missing, run->missing);
        file->stream.next = run->end;
        file->summary->quick_rows += run->rows;
        reader->next_line += run->rows + run->missing;
        if (!take_rows(reader, piece->values + run->first_row, PIECE_ROWS, (size_t)run->rows))
            return false;
    }
    return true;
}

/* pieces is NULL to read every line with care. */
static bool read_blocks(text_reader *reader, line_rules *rules, text_piece *pieces) {
    byte_stream *stream = &reader->file->stream;
    piece_taker taker = {take_piece, reader, reader->file->sink_is_serial};
    for (bool first = true; stream_want(stream, RECORD_LOOKAHEAD); first = false) {
        size_t bytes = stream_available(stream) - (stream->finished ? 0 : RECORD_LOOKAHEAD - 1);
        if (bytes == 0) return true;
        /* The first rows fix each column's kind and decimal mark, which the scan relies on. */
        const char *stop = stream->next + (first && bytes > PIECE_BYTES ? PIECE_BYTES : bytes);
        memcpy(rules->columns, reader->columns, sizeof rules->columns);
        size_t spared = stream->finished ? FOOTER_BYTES : 0;
        if (pieces && !first && bytes > spared && !scan_block(rules, stop - spared, pieces, taker))
            return false;
        if (!read_carefully(reader, stop)) return false;
    }
    return false;
}

bool read_body(text_reader *reader) {
    const input_request *request = reader->file->request;
    line_rules rules = {
        .file = reader->file, .delimiter = reader->seen.delimiter, .width = reader->found.width};
    memcpy(rules.columns, reader->columns, sizeof rules.columns);
    complete_line_rules(&rules);
    /* Most of this is never touched, and without it the file is only read more slowly. */
    text_piece *pieces = request->careful ? NULL : malloc(BLOCK_PIECES * sizeof *pieces);
    bool ok = read_blocks(reader, &rules, pieces);
    free(pieces);
    return ok;
}
