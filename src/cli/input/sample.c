#include "input/sample.h"

#include "input/columns.h"

#include <string.h>

static bool has_bare_comma(cell source) {
    return !source.quoted && memchr(source.text, ',', source.length);
}

static void describe_line(const input_request *request, char delimiter, record *row,
                          sampled_line *line) {
    line->blank = record_is_blank(row);
    line->remark = cell_remark(row->cells[0]);
    line->first = parse_number(row->cells[0].text, row->cells[0].length, request->decimal_mark);
    line->first_is_quoted = row->cells[0].quoted;
    line->has_bare_comma = has_bare_comma(row->cells[0]);
    line->named = line->remark != REMARK_NONE && is_requested_name(request, row->cells[0]);
    uncomment_record(row, delimiter);
    line->count = row->count;
    line->filled = row->filled;
    for (int i = 0; i < row->filled; i++) {
        cell current = row->cells[i];
        uint64_t place = UINT64_C(1) << i % 64;
        if (current.length == 0) line->missing_places |= place;
        if (current.length == 0) continue;
        cell_kind kind = parse_number(current.text, current.length, request->decimal_mark).kind;
        line->texts += kind == CELL_TEXT;
        line->commas_in_text |= kind == CELL_TEXT && has_bare_comma(current);
        line->missing_words += kind == CELL_MISSING;
        line->numbers += kind == CELL_NUMBER;
        if (kind == CELL_MISSING) line->missing_places |= place;
        if (is_time(kind)) {
            line->times++;
            line->time_bytes += (int)current.length;
            line->time_places |= place;
        }
        if (kind == CELL_NUMBER)
            line->number_bytes += (int)current.length;
        else if (!line->named)
            line->named = is_requested_name(request, current);
    }
}

/* Times are data where they form a column. Elsewhere they are names, or part of a title. */
static void classify_times(sample *seen) {
    sampled_line *end = seen->lines + seen->n_lines;
    uint64_t time_columns = 0;
    for (sampled_line *line = seen->lines; line < end; line++) {
        if (line->times == 0) continue;
        const sampled_line *next = line + 1;
        while (next < end && (next->blank || next->remark == REMARK_CERTAIN)) next++;
        uint64_t below = next == end || next->count + line->count == 2 ? UINT64_MAX
                         : next->count == line->count ? next->time_places | next->missing_places
                                                      : 0;
        if (line->remark != REMARK_CERTAIN && (line->time_places & ~(below | time_columns)) == 0) {
            time_columns |= line->time_places;
            line->numbers += line->times;
            line->number_bytes += line->time_bytes;
        } else {
            line->texts += line->times;
        }
    }
}

static bool holds_data(const sample *seen, const sampled_line *line) {
    return line->remark != REMARK_CERTAIN && line->numbers + line->missing_words > 0 &&
           (line->count > 1 || seen->delimiter == NO_DELIMITER);
}

/* The commonest count of cells among lines of data; with none, that of the last line of text. */
static int usual_count(const sample *seen) {
    uint16_t votes[INPUT_MAX_COLUMNS + 1] = {0};
    int usual = 0;
    for (const sampled_line *line = seen->lines; line < seen->lines + seen->n_lines; line++) {
        if (line->blank || line->remark == REMARK_CERTAIN) continue;
        if (holds_data(seen, line)) votes[line->count]++;
        if (votes[usual] == 0 || votes[line->count] > votes[usual]) usual = line->count;
    }
    return usual;
}

static void describe_rows(sample *seen) {
    int texts = 0, quoted = 0, steps = 0;
    double previous = 0;
    seen->count = usual_count(seen);
    seen->rows = seen->filled = seen->number_bytes = 0;
    seen->commas_in_text = false;
    for (const sampled_line *line = seen->lines; line < seen->lines + seen->n_lines; line++) {
        if (!holds_data(seen, line) || line->count != seen->count) continue;
        bool starts = seen->rows++ == 0;
        seen->number_bytes += line->number_bytes;
        if (line->filled > seen->filled) seen->filled = line->filled;
        texts += line->first.kind == CELL_TEXT || is_time(line->first.kind);
        seen->commas_in_text |= line->commas_in_text;
        quoted += line->first_is_quoted;
        steps += line->first.kind == CELL_NUMBER && line->first.value == previous + 1;
        steps += starts && line->first.kind == CELL_NUMBER && line->first.value == 0;
        previous = line->first.value;
    }
    if (seen->rows == 0) seen->filled = seen->count;
    seen->first_is_text = seen->count > 1 && 2 * texts > seen->rows;
    seen->first_is_row_name = seen->rows > 0 && (texts == seen->rows || quoted == seen->rows ||
                                                 (steps == seen->rows && steps > 1));
}

void take_sample(const reading *file, char delimiter, record *scratch, sample *seen) {
    const byte_stream *stream = &file->stream;
    const char *text = stream->next;
    int line_number = 0;
    seen->delimiter = delimiter;
    seen->n_lines = 0;
    while (seen->n_lines < SAMPLE_LINES && text < stream->end &&
           (stream->finished || stream->end - text >= RECORD_LOOKAHEAD)) {
        sampled_line *line = &seen->lines[seen->n_lines++];
        *line = (sampled_line){.text = text, .line = line_number};
        text = split_record(text, stream->end, delimiter, scratch);
        line_number += scratch->lines;
        describe_line(file->request, delimiter, scratch, line);
        if (scratch->fault == RECORD_TOO_LONG) break;
    }
    classify_times(seen);
    describe_rows(seen);
}
