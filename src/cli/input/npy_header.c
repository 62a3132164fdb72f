#include "input/npy_header.h"

#include "input/input.h"
#include "input/message.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_HEADER_BYTES = 65535, /* the most that version 1 can state */
    MAX_TYPE_BYTES = 20       /* longer than any numeric type's name */
};

static bool refuse_header(const char *name) { return FAIL("%s has a damaged .npy header", name); }

/* The header is a Python dictionary. Returns the text of a key's value, or "" without the key. */
static const char *find_value(const char *header, const char *key) {
    const char *c = strstr(header, key);
    if (!c) return "";
    c += strlen(key);
    return c + strspn(c, "'\": ");
}

/* NumPy writes a kind and a size, such as f8, but also reads the letters and names of C's types. */
static const struct {
    char kind;
    size_t bytes;
    const char *spellings; /* each between spaces */
} types[] = {
    {'f', 8, " f8 d float64 double float "},
    {'f', 4, " f4 f float32 single "},
    {'f', 2, " f2 e float16 half "},
    {'i', 8, " i8 q int64 longlong "},
    {'i', 4, " i4 i int32 intc "},
    {'i', 2, " i2 h int16 short "},
    {'i', 1, " i1 b int8 byte "},
    {'i', sizeof(long), " l long "},
    {'i', sizeof(intptr_t), " p n intp int int_ "},
    {'u', 8, " u8 Q uint64 ulonglong "},
    {'u', 4, " u4 I uint32 uintc "},
    {'u', 2, " u2 H uint16 ushort "},
    {'u', 1, " u1 B uint8 ubyte "},
    {'u', sizeof(long), " L ulong "},
    {'u', sizeof(intptr_t), " P N uintp uint "},
    {'b', 1, " b1 ? bool bool_ "},
};

static bool parse_type(const char *name, const char *type, array_shape *shape) {
    if (*type == '\0') return refuse_header(name);
    if (*type == '[') return FAIL("%s holds a structured array; save a plain numeric one", name);
    int length = (int)strcspn(type, "'\""), has_order = strchr("<>=|", *type) != NULL;
    if (length > MAX_TYPE_BYTES) length = MAX_TYPE_BYTES;
    char word[MAX_TYPE_BYTES + sizeof "  "];
    snprintf(word, sizeof word, " %.*s ", length - has_order, type + has_order);
    shape->big_endian = *type == '>' || (*type != '<' && __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
    for (size_t i = 0; i < sizeof types / sizeof *types; i++) {
        shape->kind = types[i].kind;
        shape->item_bytes = types[i].bytes;
        if (strstr(types[i].spellings, word) && !memchr(type, ' ', (size_t)length)) return true;
    }
    return FAIL("%s has the type \"%.*s\"; save it as a float or integer of at most 64 bits", name,
                length, type);
}

static bool parse_dimensions(const char *name, const char *tuple, array_shape *shape) {
    int64_t sizes[2] = {1, 1};
    int dimensions = 0;
    if (*tuple++ != '(') return refuse_header(name);
    for (tuple += strspn(tuple, " "); isdigit((unsigned char)*tuple); dimensions++) {
        char *after;
        int64_t size = strtoll(tuple, &after, 10);
        if (dimensions < 2) sizes[dimensions] = size;
        tuple = after + strspn(after, "L, ");
    }
    if (*tuple != ')') return refuse_header(name);
    if (dimensions != 1 && dimensions != 2)
        return FAIL("%s has %d dimensions; only 1 or 2 make a table", name, dimensions);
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
