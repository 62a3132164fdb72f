#include "input/npy_header.h"

#include "input/input.h"
#include "input/message.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_HEADER_BYTES = 65535 };

static bool refuse_header(const char *name) { return FAIL("%s has a damaged .npy header", name); }

/* The header is a Python dictionary. Returns the text of a key's value, or "" without the key. */
static const char *find_value(const char *header, const char *key) {
    const char *c = strstr(header, key);
    if (!c) return "";
    c += strlen(key);
    return c + strspn(c, "'\": ");
}

static bool parse_type(const char *name, const char *type, array_shape *shape) {
    if (*type == '\0') return refuse_header(name);
    if (*type == '[') return FAIL("%s holds a structured array; save a plain numeric one", name);
    size_t length = strcspn(type, "'\"");
    bool known = length == 3 && strchr("<>|", type[0]) && strchr("fiub", type[1]) &&
                 strchr(type[1] == 'f'   ? "248"
                        : type[1] == 'b' ? "1"
                                         : "1248",
                        type[2]);
    if (!known)
        return FAIL("%s has the type \"%.*s\"; save it as a float or integer of at most 64 bits",
                    name, length < 20 ? (int)length : 20, type);
    shape->big_endian = type[0] == '>';
    shape->kind = type[1];
    shape->item_bytes = (size_t)(type[2] - '0');
    return true;
}

static bool parse_dimensions(const char *name, const char *tuple, array_shape *shape) {
    int64_t sizes[2] = {1, 1};
    int rank = 0;
    if (*tuple++ != '(') return refuse_header(name);
    for (tuple += strspn(tuple, " "); isdigit((unsigned char)*tuple); rank++) {
        char *after;
        int64_t size = strtoll(tuple, &after, 10);
        if (rank < 2) sizes[rank] = size;
        tuple = after + strspn(after, "L, ");
    }
    if (*tuple != ')') return refuse_header(name);
    if (rank != 1 && rank != 2)
        return FAIL("%s has %d dimensions; only 1 or 2 make a table", name, rank);
    if (sizes[0] == 0 || sizes[1] == 0) return FAIL("%s has no rows of data", name);
    if (sizes[1] > INPUT_MAX_COLUMNS)
        return FAIL("%s has %" PRId64 " columns, more than the limit of %d; is it transposed?",
                    name, sizes[1], INPUT_MAX_COLUMNS);
    shape->rows = sizes[0];
    shape->width = (int)sizes[1];
    return true;
}

static bool parse_header(const char *name, const char *header, array_shape *shape) {
    if (!parse_type(name, find_value(header, "descr"), shape)) return false;
    const char *order = find_value(header, "fortran_order");
    shape->column_major = strncmp(order, "True", 4) == 0;
    if (!shape->column_major && strncmp(order, "False", 5) != 0) return refuse_header(name);
    return parse_dimensions(name, find_value(header, "shape"), shape);
}

bool read_npy_header(byte_stream *stream, array_shape *shape) {
    const char *name = stream->name;
    if (!stream_starts_with(stream, NPY_MAGIC, strlen(NPY_MAGIC)))
        return FAIL("%s does not start as a .npy file does", name);
    if (stream_available(stream) < 12) return refuse_header(name);
    int version = (unsigned char)stream->next[6];
    if (version < 1 || version > 3)
        return FAIL("%s has the unknown .npy version %d", name, version);

    size_t length_bytes = version == 1 ? 2 : 4;
    size_t length = (size_t)load_bits(stream->next + 8, length_bytes, false);
    stream->next += 8 + length_bytes;
    if (length > MAX_HEADER_BYTES || length > stream_available(stream)) return refuse_header(name);
    char *header = strndup(stream->next, length);
    if (!header) return FAIL("out of memory");
    stream->next += length;
    bool ok = parse_header(name, header, shape);
    free(header);
    return ok;
}
