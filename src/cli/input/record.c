#include "input/record.h"

#include "input/cursor.h"
#include "input/encoding.h"
#include "input/message.h"
#include "input/number.h"

#include <inttypes.h>
#include <string.h>

static const char *skip_blanks(const char *c, const char *end, char delimiter) {
    while (c < end && pads_cell(*c, delimiter)) c++;
    return c;
}

static cell trimmed(const char *text, const char *end, bool quoted) {
    while (text < end) {
        if (is_blank(*text))
            text++;
        else if (is_blank(end[-1]) || end[-1] == '\x1a' || end[-1] == '\0')
            end--;
        else if (end - text >= 2 && memcmp(text, "\xc2\xa0", 2) == 0)
            text += 2;
        else if (end - text >= 2 && memcmp(end - 2, "\xc2\xa0", 2) == 0)
            end -= 2;
        else
            break;
    }
    return (cell){text, (size_t)(end - text), quoted};
}

cell trim_cell(cell padded) {
    return trimmed(padded.text, padded.text + padded.length, padded.quoted);
}

/* Returns the end of the cell that opens with the quote at open, or NULL if it is malformed. */
static const char *take_quoted(const char *open, const char *end, char delimiter, cell *taken,
                               int *lines) {
    int breaks = 0;
    for (const char *c = open + 1; c < end; c++) {
        breaks += *c == '\r' || (*c == '\n' && c[-1] != '\r');
        if (*c != '"') continue;
        if (c + 1 < end && c[1] == '"') {
            c++;
            continue;
        }
        const char *after = delimiter == ' ' ? c + 1 : skip_blanks(c + 1, end, delimiter);
        if (after < end && !ends_cell(*after, delimiter)) return NULL;
        *taken = trimmed(open + 1, c, true);
        *lines += breaks;
        return after;
    }
    return NULL;
}

static const char *take_cell(const char *start, const char *end, char delimiter, record *row) {
    cell taken;
    const char *c = NULL;
    if (start < end && *start == '"' && row->fault == RECORD_OK) {
        c = take_quoted(start, end, delimiter, &taken, &row->lines);
        if (!c) row->fault = RECORD_BAD_QUOTES;
    }
    if (!c) {
        for (c = start; c < end && !ends_cell(*c, delimiter);) c++;
        taken = trimmed(start, c, false);
    }
    if (row->count == INPUT_MAX_COLUMNS) {
        row->fault = RECORD_TOO_WIDE;
        return c;
    }
    row->cells[row->count++] = taken;
    if (taken.length > 0) row->filled = row->count;
    return c;
}

const char *split_record(const char *text, const char *end, char delimiter, record *row) {
    if (end - text > RECORD_LOOKAHEAD) end = text + RECORD_LOOKAHEAD;
    row->count = row->filled = 0;
    row->lines = 1;
    row->fault = RECORD_OK;

    /* Each of several files joined end to end may start with this. */
    cursor start = {text, end};
    take_word(&start, BYTE_ORDER_MARK);
    const char *c = start.next, *limit = end;
    for (;;) {
        c = take_cell(skip_blanks(c, end, delimiter), limit, delimiter, row);
        /* A stray quote in a comment must not swallow the rows below it. */
        if (row->count == 1 && cell_remark(row->cells[0]) >= REMARK_LIKELY)
            for (limit = c; limit < end && !is_line_break(*limit);) limit++;
        if (delimiter == ' ') c = skip_blanks(c, end, delimiter);
        if (c == end || is_line_break(*c)) break;
        if (delimiter != ' ') c++;
    }
    if (c - text > INPUT_MAX_LINE_BYTES) row->fault = RECORD_TOO_LONG;
    if (c < end && *c == '\r') c++;
    return c < end && *c == '\n' ? c + 1 : c;
}

bool check_limits(const char *name, int64_t line, record_fault fault) {
    static const char advice[] = "if it holds one variable, put each value on a line of its own";
    if (fault == RECORD_TOO_LONG)
        return FAIL("%s: line %" PRId64 " is longer than the limit of %d bytes; %s", name, line,
                    INPUT_MAX_LINE_BYTES, advice);
    return fault != RECORD_TOO_WIDE ||
           FAIL("%s: line %" PRId64 " has more than the limit of %d columns; %s", name, line,
                INPUT_MAX_COLUMNS, advice);
}

/* The comments of shells and most programs, Grace, MATLAB, Fortran and C; Grace's end of a set. */
static size_t comment_mark_length(cell first) {
    switch (first.text[0]) {
    case '#':
    case '@':
    case '%':
    case '!':
        return 1;
    case '/':
        return first.length >= 2 && first.text[1] == '/' ? 2 : 0;
    case '&':
        return first.length == 1;
    default:
        return 0;
    }
}

remark_kind cell_remark(cell first) {
    if (first.quoted || first.length == 0) return REMARK_NONE;
    if (first.length >= 4 && first.length <= 5 && memcmp(first.text, "sep=", 4) == 0)
        return REMARK_CERTAIN;
    if (first.length >= 3 && memcmp(first.text, "```", 3) == 0) return REMARK_CERTAIN;
    size_t mark = comment_mark_length(first);
    if (mark == 0 || is_missing_word(first.text, first.length)) return REMARK_NONE;
    if (first.length > mark && !is_blank(first.text[mark])) return REMARK_POSSIBLE;
    return first.text[0] == '#' || first.text[0] == '@' ? REMARK_CERTAIN : REMARK_LIKELY;
}

void uncomment_record(record *row, char delimiter) {
    cell first = row->cells[0];
    if (cell_remark(first) == REMARK_NONE) return;
    if (first.length > 1 && first.text[0] == '#') {
        row->cells[0] = trimmed(first.text + 1, first.text + first.length, false);
    } else if (first.length == comment_mark_length(first) && delimiter == ' ' && row->count > 1) {
        row->count--;
        row->filled--;
        memmove(row->cells, row->cells + 1, (size_t)row->count * sizeof(cell));
    }
}

void copy_cell(char *copy, size_t size, cell source) {
    copy_as_utf8(copy, size, source.text, source.length);
    if (!source.quoted) return;
    char *to = copy;
    for (const char *from = copy; *from; from++) {
        if (from[0] == '"' && from[1] == '"') from++;
        *to++ = *from;
    }
    *to = '\0';
}
