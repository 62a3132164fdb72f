/* The fuzz target. A case is one line of letters that make the request, and then the file. */
#include "compare.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

static void apply_letter(input_request *request, char letter) {
    static const char column_letters[] = "12345xwy";
    static const char *const columns[] = {"1", "2", "3", "4", "5", "x", "w", "2019"};
    static const char marker_letters[] = "MNOPQ", format_letters[] = "TUVWX";
    static const char *const markers[] = {"-9.99", "0", "n.a.", "#", "1900-01-01"};
    static const char *const formats[] = {"%Y%m%d", "%d/%m/%Y %H:%M", "%Y-%j", "%d %b %y",
                                          "%m/%d/%Y %I:%M:%S.%f %p %z"};
    const char *column = strchr(column_letters, letter);
    if (column && request->n_columns < INPUT_MAX_CHOSEN)
        request->columns[request->n_columns++] = columns[column - column_letters];
    if (strchr(",;|: \t-", letter)) request->delimiter = letter;
    if (letter == 'o') request->delimiter = NO_DELIMITER;
    if (letter == 'p' || letter == 'c') request->decimal_mark = letter == 'p' ? '.' : ',';
    if (letter == 'h' || letter == 'n') request->header = letter == 'h' ? HEADER_YES : HEADER_NO;
    if (letter == 'r' || letter == 't') request->format = letter == 'r' ? FORMAT_F64 : FORMAT_TEXT;
    if (letter == 'e') request->encoding = "WINDOWS-1251";
    if (letter == 'd') request->default_name = "x";
    if (letter == 's') request->skip_lines++;
    if (letter == 'm') request->skip_missing = true;
    const char *marker = strchr(marker_letters, letter), *format = strchr(format_letters, letter);
    if (marker && request->n_missing < INPUT_MAX_MARKERS)
        request->missing[request->n_missing++] = markers[marker - marker_letters];
    if (format) request->time_format = formats[format - format_letters];
    if (letter == 'l') {
        request->limited[0] = true;
        request->most[0] = 1000;
    }
}

/* Appends one gzip member, and returns its end. */
static char *pack(const char *bytes, size_t size, char *packed, size_t room) {
    enum { GZIP_WITH_LEAST_WINDOW = 16 + 9, LEAST_MEMORY = 1 };
    z_stream deflater = {.next_in = (Bytef *)bytes,
                         .avail_in = (uInt)size,
                         .next_out = (Bytef *)packed,
                         .avail_out = (uInt)room};
    if (deflateInit2(&deflater, Z_BEST_SPEED, Z_DEFLATED, GZIP_WITH_LEAST_WINDOW, LEAST_MEMORY,
                     Z_DEFAULT_STRATEGY) != Z_OK ||
        deflate(&deflater, Z_FINISH) != Z_STREAM_END)
        abort();
    deflateEnd(&deflater);
    return (char *)deflater.next_out;
}

/* Mutations seldom keep gzip's checksum right, so the letter z packs a file, as two members. */
static comparison compare_packed(input_request request, const char *bytes, size_t size) {
    size_t room = size + 100, half = size / 2; /* ample for half of it, with gzip's framing */
    char *packed = malloc(2 * room);
    if (!packed) abort();
    char *end = pack(bytes + half, size - half, pack(bytes, half, packed, room), room);
    comparison result = compare_readings(request, packed, (size_t)(end - packed));
    free(packed);
    comparison plain = compare_readings(request, bytes, size);
    bool was_packed = size >= 2 && memcmp(bytes, "\x1f\x8b", 2) == 0;
    if (!was_packed &&
        (plain.accepted != result.accepted || (plain.accepted && plain.rows != result.rows)))
        result.fault = "gzip changes the outcome";
    return result;
}

comparison compare_case(const char *data, size_t size) {
    input_request request = {0};
    size_t used = 0;
    for (; used < size && data[used] != '\n'; used++)
        if (data[used]) apply_letter(&request, data[used]);
    used += used < size;
    if (request.n_columns == 0) request.n_columns = 1;
    return (memchr(data, 'z', used) ? compare_packed : compare_readings)(request, data + used,
                                                                         size - used);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (compare_case((const char *)data, size).fault) abort();
    return 0;
}
