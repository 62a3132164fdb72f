/* Reads the rows of delimited text: ordinary lines in parallel, and the others with care. */
#include "input/message.h"
#include "input/quick_block.h"
#include "input/text_reader.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

bool next_record(text_reader *reader) {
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

bool check_quotes(const text_reader *reader) {
    return reader->row.fault != RECORD_BAD_QUOTES ||
           FAIL("%s: line %" PRId64 " has a quote that is not closed at the end of its cell",
                reader->file->stream.name, reader->line);
}

static bool take_rows(text_reader *reader, const double *values, size_t stride, size_t count) {
    reader->advice[0] = '\0';
    reader->blank_rows += reader->blank_run;
    reader->blank_run = 0;
    for (int k = 0; k < reader->file->request->n_columns; k++)
        tally_values(&reader->tallies[k], values + (size_t)k * stride, count);
    return deliver_rows(reader->file, values, stride, count);
}

static bool read_row(text_reader *reader) {
    reading *file = reader->file;
    const record *row = &reader->row;
    int width = reader->found.width;
    if (!check_quotes(reader)) return false;
    if (row->count < width || row->filled > width) {
        char text[40];
        copy_cell(text, sizeof text, row->cells[0]);
        return FAIL("%s: line %" PRId64 ", starting \"%s\", has %d cell%s where the table has %d%s",
                    file->stream.name, reader->line, text, row->count, plural(row->count), width,
                    reader->advice);
    }
    double values[INPUT_MAX_CHOSEN];
    bool missing = false;
    for (int k = 0; k < file->request->n_columns; k++) {
        text_column *column = &reader->columns[k];
        if (!read_cell(file, column, row->cells[column->index], reader->line, reader->advice,
                       &values[k]))
            return false;
        file->summary->is_time[k] = is_time(column->kind);
        missing |= isnan(values[k]) != 0;
    }
    if (missing) count_missing_rows(file, reader->line, 1);
    return take_rows(reader, values, 1, !missing);
}

/* A label that also occurs among the rows may be a category, so all such rows are then data. */
static bool leave_out_totals(text_reader *reader, const char *row_start) {
    byte_stream *stream = &reader->file->stream;
    if (reader->total_inside || !is_total_label(reader->row.cells[0])) return false;
    if (reader->file->summary->rows > 0 &&
        only_totals_remain(stream, row_start, &reader->seen, &reader->row)) {
        reader->totals_below = reader->line;
        stream->next = stream->end;
        return true;
    }
    reader->total_inside = reader->line;
    split_record(row_start, stream->end, reader->seen.delimiter, &reader->row);
    return false;
}

/* Reads the rows that start before stop. */
static bool read_carefully(text_reader *reader, const char *stop) {
    const byte_stream *stream = &reader->file->stream;
    while (stream->next < stop) {
        const char *start = stream->next;
        if (!next_record(reader)) return false;
        if (record_is_blank(&reader->row))
            reader->blank_run++;
        else if (is_comment(&reader->seen, cell_remark(reader->row.cells[0]), reader->row.count))
            reader->comments++;
        else if (!leave_out_totals(reader, start) && !read_row(reader))
            return false;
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
        /* The first rows settle each column's kind and decimal mark, which the scan relies on. */
        const char *stop = stream->next + (first && bytes > PIECE_BYTES ? PIECE_BYTES : bytes);
        memcpy(rules->columns, reader->columns, sizeof rules->columns);
        if (pieces && !first && !scan_block(rules, stream, stop, pieces, taker)) return false;
        if (!read_carefully(reader, stop)) return false;
    }
    return false;
}

bool read_body(text_reader *reader) {
    const input_request *request = reader->file->request;
    snprintf(reader->advice, sizeof reader->advice,
             "; if the table starts elsewhere, see %sskip-lines and %sheader", request->flag_prefix,
             request->flag_prefix);
    line_rules rules = {
        .request = request, .delimiter = reader->seen.delimiter, .width = reader->found.width};
    memcpy(rules.columns, reader->columns, sizeof rules.columns);
    complete_line_rules(&rules);
    /* Most of this is never touched, and without it the file is only read more slowly. */
    text_piece *pieces = request->careful ? NULL : malloc(BLOCK_PIECES * sizeof *pieces);
    bool ok = read_blocks(reader, &rules, pieces);
    free(pieces);
    return ok;
}
