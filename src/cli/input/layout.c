#include "input/layout.h"

#include "input/columns.h"
#include "input/labels.h"
#include "input/message.h"
#include "input/numeric_header.h"

#include <inttypes.h>
#include <string.h>

/* In order of preference, since a tab is less likely than a comma to be part of a cell. */
static const char delimiters[] = {'\t', ';', '|', ',', ' ', NO_DELIMITER};
enum { AT_TABS = 0, N_RARE_DELIMITERS = 3, AT_SPACES = 4, N_DELIMITERS = sizeof delimiters };

enum { NAMED_HEADER = 3 }; /* the evidence of a requested name, which outweighs any shape's */

static int header_evidence(const input_request *request, const sample *seen) {
    layout guess = lay_out(seen, request->header);
    if (guess.header < 0) return 0;
    const sampled_line *line = &seen->lines[guess.header];
    int shape = guess.row_names ? 1 : seen->delimiter == NO_DELIMITER ? 2 : 3;
    if (line->named) return NAMED_HEADER + shape;
    /* Above stated decimal commas, "Depth, m" is more likely one name than two. */
    return seen->delimiter == request->decimal_mark ? 0 : shape;
}

static bool needs_second_column(const input_request *request) {
    for (int k = 0; k < request->n_columns; k++)
        if (request->columns[k] && column_number(request->columns[k]) > 1) return true;
    return false;
}

/* Whether spaces are part of the only cell, as in "2024-01-31 09:30", "2 Jan 2024" or "5 kg".
 * seen is the sample with no delimiter; the rest describes the one split at spaces. */
static bool spaces_are_inside_cells(const reading *file, const sample *seen, int rows,
                                    int64_t evidence) {
    if (evidence > NAMED_HEADER || needs_second_column(file->request)) return false;
    if (seen->rows >= rows) return true;
    if (evidence > 0) return false;
    int dates = 0;
    for (int i = 0; i < seen->n_lines; i++)
        dates += starts_with_day_and_month(seen->lines[i].text,
                                           (size_t)(file->stream.end - seen->lines[i].text));
    return 2 * dates > rows || header_evidence(file->request, seen) > NAMED_HEADER;
}

static bool requests_unused_column(const input_request *request, const sample *seen) {
    for (int k = 0; k < request->n_columns; k++) {
        long position = request->columns[k] ? column_number(request->columns[k]) : 0;
        if (position >= 1 && position <= 64 && !(seen->used_places >> (position - 1) & 1))
            return true;
    }
    return false;
}

/* Columns that are lined up with both split unevenly at tabs alone, or too little, or too much. */
static bool mixes_tabs_and_spaces(const reading *file, record *scratch, sample *seen) {
    take_sample(file, '\t', scratch, seen);
    layout at_tabs = lay_out(seen, file->request->header);
    const sampled_line *header = at_tabs.header >= 0 ? &seen->lines[at_tabs.header] : NULL;
    bool wrong_cells = seen->numbers_in_text || at_tabs.width != seen->filled ||
                       requests_unused_column(file->request, seen);
    if (!seen->is_ragged && !wrong_cells) return false;
    /* Spaces must explain more rows, or as many if those have the wrong cells. */
    int rows_to_beat = seen->rows - wrong_cells;
    bool header_may_be_row = header && header->number_ends_text && !header->named;
    int evidence = header_may_be_row ? 0 : header_evidence(file->request, seen);
    take_sample(file, ' ', scratch, seen);
    return seen->count > 1 && seen->rows > rows_to_beat && !seen->has_stray_names &&
           lay_out(seen, file->request->header).width == seen->filled &&
           header_evidence(file->request, seen) >= evidence;
}

/* Far quicker than taking a sample with a delimiter that the file lacks. */
static bool may_occur(const byte_stream *stream, char delimiter) {
    size_t bytes = stream_available(stream);
    return delimiter == NO_DELIMITER || memchr(stream->next, delimiter, bytes) ||
           (delimiter == ' ' && memchr(stream->next, '\t', bytes));
}

/* Among delimiters that explain enough of the rows, prefers the one with the best header, then a
 * rare one, then the one that turns the most text into numbers. */
static char choose_delimiter(const reading *file, record *scratch, sample *seen) {
    int rows[N_DELIMITERS], most_rows = 0;
    int64_t scores[N_DELIMITERS], evidence[N_DELIMITERS] = {0};
    for (int i = 0; i < N_DELIMITERS; i++) {
        rows[i] = -1;
        if (!may_occur(&file->stream, delimiters[i])) continue;
        take_sample(file, delimiters[i], scratch, seen);
        if (seen->count < 2 && delimiters[i] != NO_DELIMITER) continue;
        evidence[i] = header_evidence(file->request, seen);
        /* "Route 66 east,1" has a number between spaces by chance. */
        bool by_chance = i == AT_SPACES && seen->commas_in_text;
        scores[i] = ((2 * evidence[i] + (i < N_RARE_DELIMITERS)) << 32) +
                    (by_chance ? 0 : seen->number_bytes);
        rows[i] = seen->rows;
        if (rows[i] > most_rows) most_rows = rows[i];
    }
    int best = -1;
    for (int i = 0; i < N_DELIMITERS; i++)
        if (2 * rows[i] >= most_rows && (best < 0 || scores[i] > scores[best])) best = i;
    if (best == AT_TABS && mixes_tabs_and_spaces(file, scratch, seen)) {
        print_message("%s: split at both tabs and spaces; %sdelimiter tab splits at tabs alone",
                      file->stream.name, file->request->flag_prefix);
        return ' ';
    }
    if (best < 0 ||
        (best == AT_SPACES && spaces_are_inside_cells(file, seen, rows[best], evidence[best])))
        return NO_DELIMITER;
    return delimiters[best];
}

/* Whether every row of a one-column reading could be two cells, like "1,5" or "1,234.5". */
static bool reads_as_pairs(const sample *seen, layout found) {
    int pairs = 0;
    for (int i = found.first_row; i < seen->n_lines; i++) {
        const sampled_line *line = &seen->lines[i];
        if (line->first.kind != CELL_NUMBER) continue;
        if (!line->has_bare_comma) return false;
        pairs++;
    }
    return pairs > 0;
}

/* A first row that has numbers is data, unless they are like labels. */
static bool consider_numeric_header(const reading *file, record *scratch, const sample *seen,
                                    layout *found) {
    const char *name = file->stream.name, *flag = file->request->flag_prefix;
    first_row_role role = judge_first_row(file, seen, found->first_row, scratch);
    if (role == ROW_IS_DATA) return true;
    const sampled_line *line = &seen->lines[found->first_row];
    char text[QUOTE_SIZE];
    quote_line(text, line);
    if (role == ROW_IS_EITHER)
        return FAIL("%s: line %" PRId64 " could be a header or data: \"%s\"; give %sheader yes or "
                    "%sheader no",
                    name, line->number, text, flag, flag);
    if (role == ROW_IS_ODD_DATA) {
        print_message("warning: %s: line %" PRId64
                      " counts as data, but \"%s\" is how pandas names "
                      "columns; %sheader yes makes it the header",
                      name, line->number, text, flag);
        return true;
    }
    print_message("%s: took line %" PRId64 " as the header; %sheader no makes it data", name,
                  line->number, flag);
    found->header = found->first_row;
    found->first_row = find_first_row(seen, found->header);
    return true;
}

bool detect_layout(const reading *file, record *scratch, sample *seen, layout *found) {
    const input_request *request = file->request;
    const char *name = file->stream.name, *flag = request->flag_prefix;
    char delimiter = request->delimiter;
    if (!delimiter) delimiter = choose_delimiter(file, scratch, seen);
    take_sample(file, delimiter, scratch, seen);
    *found = lay_out(seen, request->header);

    bool guessed = !request->delimiter && request->decimal_mark != ',';
    if (guessed && delimiter == NO_DELIMITER && reads_as_pairs(seen, *found)) {
        if (needs_second_column(request)) {
            take_sample(file, ',', scratch, seen);
            *found = lay_out(seen, request->header);
        } else if (found->header < 0) {
            return FAIL("%s: line %" PRId64 " could be one number or several; give %sdelimiter "
                        "comma for several, or %sdelimiter none for one",
                        name, seen->lines[found->first_row].number, flag, flag);
        }
    }
    /* A line past a limit has lost cells, so nothing else that is said of it would be true. */
    for (int i = 0; i <= found->first_row && i < seen->n_lines; i++)
        if (!check_limits(name, seen->lines[i].number, seen->lines[i].fault)) return false;
    if (found->header >= 0 || request->header == HEADER_NO) return true;
    if (request->header == HEADER_YES)
        return FAIL("%s: no header has as many cells as the rows below it", name);
    return consider_numeric_header(file, scratch, seen, found);
}
