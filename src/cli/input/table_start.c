#include "input/table_start.h"

enum { MOST_HEADER_ROWS = 5 }; /* four levels of pandas' names and its index's; more are bad rows */

static bool lacks_row_name(const sample *seen, const sampled_line *line) {
    return seen->first_is_row_name && line->numbers == 0 && line->count == seen->count - 1 &&
           line->count < seen->filled;
}

/* A title that a spreadsheet padded with delimiters fills only its first cell. */
static bool fits_table(const sample *seen, const sampled_line *line) {
    if (lacks_row_name(seen, line)) return true;
    if (line->filled == 1 && seen->filled > 1) return false;
    return line->count >= seen->filled && line->filled <= seen->count;
}

/* The line that holds a requested name. One that fits the table is best, then such a comment. */
static int find_named_header(const sample *seen) {
    int comment = -1, misfit = -1;
    for (int i = 0; i < seen->n_lines; i++) {
        const sampled_line *line = &seen->lines[i];
        bool ignorable = is_ignorable(seen, line), fits = fits_table(seen, line);
        if (!ignorable && line->numbers > 0 && fits && line->texts == 0) break;
        if (!line->named) continue;
        if (line->numbers > 0 && i + 1 < seen->n_lines && line[1].named) break;
        if (fits && !ignorable) return i;
        if (fits) comment = i;
        if (!ignorable && misfit < 0 && line->filled > 1 && line->numbers == 0) misfit = i;
    }
    return comment >= 0 ? comment : misfit;
}

static bool names_a_value(const sample *seen, const sampled_line *line) {
    return (line->name_places & seen->value_places) != 0;
}

/* Whether something that is no part of a table comes between the line and those above it. */
static bool is_set_apart(const sample *seen, const sampled_line *line) {
    const sampled_line *above = line - 1;
    return above->blank || above->filled == 0 ||
           (!is_ignorable(seen, above) && !above->filler && !fits_table(seen, above));
}

/* The first line of words that fits the table, so that a bad first row cannot pass for it. An
 * earlier one is a title only if it is narrower, or set apart. A line such as "Station,1234" may be
 * a title or a row, so a header below it must name every column of values. */
static int find_unnamed_header(const sample *seen, bool stated) {
    int header = -1;
    uint64_t must_name = 0;
    for (int i = 0; i < seen->n_lines; i++) {
        const sampled_line *line = &seen->lines[i];
        if (is_ignorable(seen, line)) continue;
        bool fits = fits_table(seen, line);
        if (line->filled == 0 || ((line->filler || line->banner) && !(fits && header >= 0)))
            continue;
        if (stated && fits) return i;
        if (line->numbers + line->missing_words > 0 &&
            (fits || (line->texts == 0 && line->numbers > 0))) {
            bool like_title =
                names_a_value(seen, line) || (line->texts > 0 && line->filled < seen->filled);
            if (header >= 0 || !like_title) break;
            must_name = seen->value_places;
        } else if (fits && line->filled + lacks_row_name(seen, line) >= seen->filled &&
                   (line->name_places & must_name) == must_name &&
                   (header < 0 || is_set_apart(seen, line) ||
                    seen->lines[header].count < line->count)) {
            header = i;
        }
    }
    return header;
}

/* Below its first row, a header goes on with lines that have no value: units, a line of dashes, or
 * words where the rows have values. In one column only units count, since a word is a bad value. */
static bool continues_header(const sample *seen, const sampled_line *line, bool index_is_unnamed) {
    if (line->numbers > 0 || line->fault != RECORD_OK) return false;
    if (line->has_units || seen->filled == 1) return line->has_units;
    /* pandas may write the name of the index alone, below those of the columns. */
    bool names_index = line->filled == 1 && line->texts == 1 && (index_is_unnamed || line->named);
    return line->filler || names_a_value(seen, line) || names_index;
}

/* Whether the header has no cell for the first column, or is a later row of names, as it is when a
 * requested name is in that row. */
static bool leaves_index_unnamed(const sample *seen, int header) {
    const sampled_line *line = &seen->lines[header];
    return lacks_row_name(seen, line) ||
           (header > 0 && line[-1].texts > 0 && !is_ignorable(seen, line - 1) &&
            !is_set_apart(seen, line));
}

int find_first_row(const sample *seen, int header) {
    int first_row = header + 1, further_rows = 0;
    for (int i = first_row; i < seen->n_lines; i++) {
        if (is_ignorable(seen, &seen->lines[i])) continue;
        if (!continues_header(seen, &seen->lines[i],
                              further_rows > 0 || leaves_index_unnamed(seen, header)))
            break;
        if (++further_rows == MOST_HEADER_ROWS) return header + 1;
        first_row = i + 1;
    }
    return first_row;
}

/* With no header, a title is words that cannot be a row or a header of the wrong width, or that
 * have the wrong width and a blank line below. */
static int count_title_lines(const sample *seen) {
    int i = 0;
    for (; i < seen->n_lines; i++) {
        const sampled_line *line = &seen->lines[i];
        bool prose = line->count == 1 || (seen->delimiter == ' ' && line->texts > 0);
        bool apart =
            line->texts > 0 && i + 1 < seen->n_lines && line[1].blank && !fits_table(seen, line);
        bool title = apart || (line->filler && line->texts > 0) ||
                     (prose && line->count != seen->count && line->numbers == 0);
        if (!title && !is_ignorable(seen, line)) break;
    }
    return i;
}

layout lay_out(const sample *seen, header_choice choice) {
    int header = choice == HEADER_NO ? -1 : find_named_header(seen);
    if (header < 0 && choice != HEADER_NO) header = find_unnamed_header(seen, choice == HEADER_YES);
    if (header < 0)
        return (layout){.header = -1, .first_row = count_title_lines(seen), .width = seen->filled};

    const sampled_line *line = &seen->lines[header];
    bool row_names = lacks_row_name(seen, line);
    int width = line->count < seen->filled ? line->count : seen->filled;
    if (width < line->filled) width = line->filled;
    return (layout){.header = header,
                    .first_row = find_first_row(seen, header),
                    .width = width + row_names,
                    .row_names = row_names};
}

int64_t find_later_start(const sample *seen, layout found, int64_t faulty_line) {
    if (found.header >= 0 && seen->lines[found.header].named) return 0;
    for (int i = found.first_row; i < seen->n_lines; i++) {
        const sampled_line *line = &seen->lines[i];
        if (line->numbers == 0 || line->number <= faulty_line || !fits_table(seen, line) ||
            names_a_value(seen, line))
            continue;
        bool header_above =
            i > 1 && line[-1].numbers == 0 && line[-1].texts > 0 && fits_table(seen, line - 1);
        return header_above ? line[-1].number : line->number;
    }
    return 0;
}
