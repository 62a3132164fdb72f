/* Splits one row of delimited text into cells, without copying it. */
#ifndef FGT1D_INPUT_RECORD_H
#define FGT1D_INPUT_RECORD_H

#include "input/input.h"

#include <stddef.h>

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

/* With this much text in hand, a row is either complete, CRLF included, or too long. */
enum { RECORD_LOOKAHEAD = INPUT_MAX_LINE_BYTES + 2 };

typedef struct {
    const char *text; /* without outer quotes and padding; inner quotes are still doubled */
    size_t length;
    bool quoted;
} cell;

typedef enum { RECORD_OK, RECORD_BAD_QUOTES, RECORD_TOO_WIDE, RECORD_TOO_LONG } record_fault;

typedef enum {
    REMARK_NONE,
    REMARK_POSSIBLE, /* "#12" or "@name" may be a label in the first column */
    REMARK_LIKELY,   /* so may "% text", "! text" or "// text", but seldom */
    REMARK_CERTAIN /* "# text", Grace's "@ text", a spreadsheet's "sep=;", a Markdown code fence */
} remark_kind;

typedef struct {
    int count;
    int filled; /* count, less the empty cells at the end */
    int lines;  /* above 1 when quotes hold line breaks */
    record_fault fault;
    cell cells[INPUT_MAX_COLUMNS];
} record;

static inline bool is_line_break(char c) { return c == '\n' || c == '\r'; }
static inline bool is_blank(char c) { return c == ' ' || c == '\t'; }

static inline bool ends_cell(char c, char delimiter) {
    return c == delimiter || is_line_break(c) || (delimiter == ' ' && c == '\t');
}

static inline bool pads_cell(char c, char delimiter) {
    return is_blank(c) && (c != delimiter || delimiter == ' ');
}

/* Removes blanks, UTF-8 no-break spaces, padding zero bytes and the DOS end-of-file mark. */
cell trim_cell(cell padded);

/* Returns where the next row starts. A row with bad quotes ends with its own line. */
const char *split_record(const char *text, const char *end, char delimiter, record *row);

/* width is the table's: a lone "" is how a table of one column spells a missing value. */
static inline bool record_is_blank(const record *row, int width) {
    return row->filled == 0 && !(width == 1 && row->count == 1 && row->cells[0].quoted);
}

/* Whether it has a table's cells, and perhaps empty ones after them. */
static inline bool row_fits(const record *row, int width) {
    return row->count >= width && row->filled <= width;
}

/* Fails, naming the limit, on a line that is too long or too wide. */
bool check_limits(const char *name, int64_t line, record_fault fault);

remark_kind cell_remark(cell first);

/* Removes the "#" before a header, as NumPy's savetxt writes it, or another mark that would
 * otherwise count as a cell. */
void uncomment_record(record *row, char delimiter);

/* The cell as a UTF-8 string, cut to fit. */
void copy_cell(char *copy, size_t size, cell source);

#endif
