#include "input/sample.h"

#include "input/columns.h"
#include "input/labels.h"

#include <limits.h>
#include <math.h>
#include <string.h>

static bool has_bare_comma(cell source) {
    return !source.quoted && memchr(source.text, ',', source.length);
}

static void describe_cell(const reading *file, cell current, uint64_t place, sampled_line *line) {
    cell_kind kind = any_cell_value(file, current).kind;
    if (kind == CELL_NUMBER) {
        line->numbers++;
        line->number_bytes += (int)current.length;
        line->number_places |= place;
        return;
    }
    if (is_time(kind)) {
        line->times++;
        line->time_bytes += (int)current.length;
        line->time_places |= place;
    } else if (kind == CELL_MISSING) {
        line->missing_words += current.length > 0;
        line->missing_places |= place;
    } else {
        line->texts++;
        line->commas_in_text |= has_bare_comma(current);
        line->number_ends_text |= ends_with_number(current);
        if (looks_like_value(current))
            line->numbers_in_text |= holds_spaced_numbers(current);
        else
            line->name_places |= place;
    }
    if (!line->named && current.length > 0) line->named = is_requested_name(file->request, current);
}

static void describe_line(const reading *file, char delimiter, record *row, sampled_line *line) {
    cell first = row->cells[0];
    line->fault = row->fault;
    line->blank = record_is_blank(row, 1);
    line->filler = is_filler(row);
    line->banner = row->count == 1 && first.length >= 3 &&
                   (!memcmp(first.text, "---", 3) || !memcmp(first.text, "***", 3));
    line->remark = cell_remark(first);
    if (line->remark != REMARK_NONE) line->mark = first.text[0];
    line->first = any_cell_value(file, first);
    line->first_is_quoted = first.quoted;
    line->has_bare_comma = has_bare_comma(first);
    line->named = line->remark != REMARK_NONE && is_requested_name(file->request, first);
    uncomment_record(row, delimiter);
    line->count = row->count;
    line->filled = row->filled;
    for (int i = 0; i < row->filled; i++)
        describe_cell(file, row->cells[i], UINT64_C(1) << i % 64, line);
    line->has_units = line->numbers == 0 && is_row_of_units(row);
    /* A legend of Grace's has a column's name, but not in that column. */
    if (line->remark == REMARK_CERTAIN && line->mark == '@') line->named = false;
}

/* Marks other than "#" also start names and labels, as in "@timestamp" and "% of total". Such a
 * line may well be a row if it is not split at spaces, or no unmarked line has numbers. And it is
 * no comment if it alone has its mark and stands right above values. */
static void reconsider_remarks(sample *seen) {
    sampled_line *end = seen->lines + seen->n_lines;
    int uses[UCHAR_MAX + 1] = {0};
    bool unmarked_numbers = false,
         by_words = seen->delimiter == ' ' || seen->delimiter == NO_DELIMITER;
    for (const sampled_line *line = seen->lines; line < end; line++) {
        uses[(unsigned char)line->mark]++;
        unmarked_numbers |= line->remark == REMARK_NONE && line->numbers > 0;
    }
    for (sampled_line *line = seen->lines; line < end; line++) {
        if (line->remark == REMARK_NONE || line->remark == REMARK_CERTAIN || line->mark == '#')
            continue;
        if (!unmarked_numbers || (!by_words && line->count > 1)) line->remark = REMARK_POSSIBLE;
        if (uses[(unsigned char)line->mark] > 1 || line + 1 == end) continue;
        if ((line->numbers == 0 || (!by_words && line->count == line[1].count)) &&
            line[1].numbers + line[1].times + line[1].missing_words > 0)
            line->remark = REMARK_NONE;
    }
}

/* Times are data where they form a column. Elsewhere they are names, or part of a title. */
static void classify_times(sample *seen) {
    sampled_line *end = seen->lines + seen->n_lines;
    uint64_t time_columns = 0;
    for (sampled_line *line = seen->lines; line < end; line++) {
        if (line->times == 0) continue;
        const sampled_line *next = line + 1;
        while (next < end && (next->blank || next->remark >= REMARK_LIKELY)) next++;
        uint64_t below = next == end || next->count + line->count == 2 ? UINT64_MAX
                         : next->count == line->count ? next->time_places | next->missing_places
                                                      : 0;
        if (line->remark < REMARK_LIKELY && (line->time_places & ~(below | time_columns)) == 0) {
            time_columns |= line->time_places;
            line->numbers += line->times;
            line->number_bytes += line->time_bytes;
            line->number_places |= line->time_places;
        } else {
            line->texts += line->times;
        }
    }
}

static bool holds_data(const sample *seen, const sampled_line *line) {
    return line->remark < REMARK_LIKELY && !line->banner &&
           line->numbers + line->missing_words > 0 &&
           (line->count > 1 || seen->delimiter == NO_DELIMITER);
}

/* The commonest count of cells among lines of data; with none, that of the last line of text. */
static int usual_count(const sample *seen) {
    uint16_t votes[INPUT_MAX_COLUMNS + 1] = {0};
    int usual = 0;
    for (const sampled_line *line = seen->lines; line < seen->lines + seen->n_lines; line++) {
        if (line->blank || line->remark >= REMARK_LIKELY) continue;
        if (holds_data(seen, line)) votes[line->count]++;
        if (votes[usual] == 0 || votes[line->count] > votes[usual]) usual = line->count;
    }
    return usual;
}

static bool is_row(const sample *seen, const sampled_line *line) {
    return holds_data(seen, line) && line->count == seen->count;
}

static void describe_rows(sample *seen) {
    enum { PLACES = 64 };
    int value_votes[PLACES] = {0};
    uint64_t name_places = 0;
    seen->count = usual_count(seen);
    seen->rows = seen->filled = seen->number_bytes = 0;
    seen->is_ragged = seen->commas_in_text = seen->numbers_in_text = false;
    seen->value_places = seen->used_places = 0;
    for (const sampled_line *line = seen->lines; line < seen->lines + seen->n_lines; line++) {
        seen->is_ragged |=
            line->count != seen->count && (holds_data(seen, line) || line->number_ends_text);
        if (!is_row(seen, line)) continue;
        seen->rows++;
        seen->number_bytes += line->number_bytes;
        if (line->filled > seen->filled) seen->filled = line->filled;
        for (int i = 0; i < line->filled && i < PLACES; i++)
            if (!(line->missing_places >> i & 1))
                value_votes[i] += line->number_places >> i & 1 ? 1 : -1;
        name_places |= line->name_places;
        seen->used_places |= ~line->missing_places;
        seen->numbers_in_text |= line->numbers_in_text;
        seen->commas_in_text |= line->commas_in_text;
    }
    for (int i = 0; i < PLACES; i++) seen->value_places |= (uint64_t)(value_votes[i] > 0) << i;
    seen->has_stray_names = (name_places & seen->value_places) != 0;
    if (seen->rows == 0) seen->filled = seen->count;
}

static void describe_first_column(sample *seen) {
    int texts = 0, unmarked_texts = 0, times = 0, numbers = 0, quoted = 0, steps = 0;
    double previous = NAN;
    for (const sampled_line *line = seen->lines; line < seen->lines + seen->n_lines; line++) {
        if (!is_row(seen, line)) continue;
        number first = line->first;
        texts += first.kind == CELL_TEXT;
        unmarked_texts += first.kind == CELL_TEXT && line->remark == REMARK_NONE;
        times += is_time(first.kind);
        numbers += first.kind == CELL_NUMBER;
        quoted += line->first_is_quoted;
        steps +=
            first.kind == CELL_NUMBER &&
            (isnan(previous) ? first.value == 0 || first.value == 1 : first.value == previous + 1);
        previous = first.value;
    }
    int rows = seen->rows;
    seen->first_is_text =
        seen->count > 1 && (2 * texts > rows || (unmarked_texts > 0 && numbers + times == 0));
    seen->first_is_row_name =
        rows > 0 && (texts + times == rows || quoted == rows || (steps == rows && steps > 1));
}

void take_sample(const reading *file, char delimiter, record *scratch, sample *seen) {
    const byte_stream *stream = &file->stream;
    const char *text = stream->next;
    int64_t line_number = seen->first_line;
    seen->delimiter = delimiter;
    seen->n_lines = 0;
    while (seen->n_lines < SAMPLE_LINES && text < stream->end &&
           (stream->finished || stream->end - text >= RECORD_LOOKAHEAD)) {
        sampled_line *line = &seen->lines[seen->n_lines++];
        *line = (sampled_line){.text = text, .number = line_number};
        text = line->end = split_record(text, stream->end, delimiter, scratch);
        line_number += scratch->lines;
        describe_line(file, delimiter, scratch, line);
        if (scratch->fault == RECORD_TOO_LONG) break;
    }
    reconsider_remarks(seen);
    classify_times(seen);
    describe_rows(seen);
    describe_first_column(seen);
}

void quote_line(char quote[QUOTE_SIZE], const sampled_line *line) {
    cell text = {line->text, 0, false};
    while (text.text + text.length < line->end && !is_line_break(text.text[text.length]))
        text.length++;
    text = trim_cell(text);
    copy_cell(quote, QUOTE_SIZE - strlen("..."), text);
    if (strlen(quote) < text.length) memcpy(quote + strlen(quote), "...", sizeof "...");
}
