#include "input/layout.h"

#include "input/columns.h"
#include "input/labels.h"
#include "input/message.h"
#include "input/numeric_header.h"

#include <inttypes.h>

/* In order of preference, since a tab is less likely than a comma to be part of a cell. */
static const char delimiters[] = {'\t', ';', '|', ',', ' ', NO_DELIMITER};
enum { N_DELIMITERS = sizeof delimiters, N_RARE_DELIMITERS = 3, NAMED_HEADER = 3 };

static bool is_ignorable(const sample *seen, const sampled_line *line) {
    return line->blank || is_comment(seen, line->remark, line->count);
}

static bool lacks_row_name(const sample *seen, const sampled_line *line) {
    return seen->first_is_row_name && line->numbers == 0 && line->count == seen->count - 1 &&
           line->count < seen->filled;
}

/* A title that a spreadsheet padded with delimiters fills only its first cell. */
static bool spans_table(const sample *seen, const sampled_line *line) {
    if (lacks_row_name(seen, line)) return true;
    if (line->filled == 1 && seen->filled > 1) return false;
    return line->count >= seen->filled && line->filled <= seen->count;
}

/* The line that holds a requested name. One that spans the table is best, then such a comment. */
static int find_named_header(const sample *seen) {
    int comment = -1, misfit = -1;
    for (int i = 0; i < seen->n_lines; i++) {
        const sampled_line *line = &seen->lines[i];
        bool ignorable = is_ignorable(seen, line), spans = spans_table(seen, line);
        if (!ignorable && line->numbers > 0 && spans && line->texts == 0) break;
        if (!line->named) continue;
        if (line->numbers > 0 && i + 1 < seen->n_lines && line[1].named) break;
        if (spans && !ignorable) return i;
        if (spans) comment = i;
        if (!ignorable && misfit < 0 && line->filled > 1 && line->numbers == 0) misfit = i;
    }
    return comment >= 0 ? comment : misfit;
}

/* The first line of words that spans the table, so that a bad first row cannot pass for it.
 * An earlier one is a title only if it is narrower, or a blank line sets it apart. */
static int find_unnamed_header(const sample *seen, bool stated) {
    int header = -1;
    for (int i = 0; i < seen->n_lines; i++) {
        const sampled_line *line = &seen->lines[i];
        if (is_ignorable(seen, line)) continue;
        bool spans = spans_table(seen, line);
        if (stated && spans) return i;
        if (line->texts == 0 || (line->numbers + line->missing_words > 0 && spans)) break;
        if (spans && line->filled + lacks_row_name(seen, line) >= seen->filled &&
            (header < 0 || line[-1].blank || seen->lines[header].count < line->count))
            header = i;
    }
    return header;
}

/* With no header, only words that cannot be a row or a header of the wrong width are a title. */
static int count_title_lines(const sample *seen) {
    int i = 0;
    for (; i < seen->n_lines; i++) {
        const sampled_line *line = &seen->lines[i];
        bool prose = line->count == 1 || seen->delimiter == ' ';
        bool title = prose && line->count != seen->count && line->texts > 0 && line->numbers == 0;
        if (!title && !is_ignorable(seen, line)) break;
    }
    return i;
}

static layout lay_out(const sample *seen, header_choice choice) {
    int header = choice == HEADER_NO ? -1 : find_named_header(seen);
    if (header < 0 && choice != HEADER_NO) header = find_unnamed_header(seen, choice == HEADER_YES);
    if (header < 0) return (layout){-1, count_title_lines(seen), seen->filled, false};

    const sampled_line *line = &seen->lines[header];
    bool row_names = lacks_row_name(seen, line);
    int width = line->count < seen->filled ? line->count : seen->filled;
    if (width < line->filled) width = line->filled;
    return (layout){header, header + 1, width + row_names, row_names};
}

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

/* Among delimiters that explain enough of the rows, prefers the one with the best header, then a
 * rare one, then the one that turns the most text into numbers. */
static char choose_delimiter(const reading *file, record *scratch, sample *seen) {
    int rows[N_DELIMITERS], most_rows = 0;
    int64_t scores[N_DELIMITERS], evidence[N_DELIMITERS] = {0};
    for (int i = 0; i < N_DELIMITERS; i++) {
        rows[i] = -1;
        take_sample(file, delimiters[i], scratch, seen);
        if (seen->count < 2 && delimiters[i] != NO_DELIMITER) continue;
        evidence[i] = header_evidence(file->request, seen);
        /* "Route 66 east,1" has a number between spaces by chance. */
        bool by_chance = delimiters[i] == ' ' && seen->commas_in_text;
        scores[i] = ((2 * evidence[i] + (i < N_RARE_DELIMITERS)) << 32) +
                    (by_chance ? 0 : seen->number_bytes);
        rows[i] = seen->rows;
        if (rows[i] > most_rows) most_rows = rows[i];
    }
    int best = -1;
    for (int i = 0; i < N_DELIMITERS; i++)
        if (2 * rows[i] >= most_rows && (best < 0 || scores[i] > scores[best])) best = i;
    if (best < 0 || (delimiters[best] == ' ' &&
                     spaces_are_inside_cells(file, seen, rows[best], evidence[best])))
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

bool detect_layout(const reading *file, int64_t first_line, record *scratch, sample *seen,
                   layout *found) {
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
                        name, first_line + seen->lines[found->first_row].line, flag, flag);
        }
    }
    if (found->header >= 0) return true;
    if (request->header == HEADER_YES)
        return FAIL("%s: no header has as many cells as the rows below it", name);
    if (request->header == HEADER_NO) return true;
    first_row_role role = judge_first_row(file, seen, found->first_row, scratch);
    int64_t line = role == ROW_IS_DATA ? 0 : first_line + seen->lines[found->first_row].line;
    if (role == ROW_IS_EITHER)
        return FAIL("%s: line %" PRId64 " could be a header or data; give %sheader yes or "
                    "%sheader no",
                    name, line, flag, flag);
    if (role == ROW_IS_HEADER) {
        print_message("%s: took line %" PRId64 " as the header; %sheader no makes it data", name,
                      line, flag);
        found->header = found->first_row++;
    }
    return true;
}
