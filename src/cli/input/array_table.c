/* Reads binary arrays: .npy, and raw float64 as an array of unknown length. */
#include "input/columns.h"
#include "input/message.h"
#include "input/npy_header.h"
#include "input/table.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

typedef struct {
    reading *file;
    array_shape shape;
    int n_columns, indices[INPUT_MAX_CHOSEN];
} array_reader;

static double from_half(uint64_t bits) {
    int exponent = (int)(bits >> 10 & 0x1F);
    double fraction = (double)(bits & 0x3FF), magnitude;
    if (exponent == 0x1F)
        magnitude = fraction == 0 ? INFINITY : NAN;
    else
        magnitude = exponent == 0 ? ldexp(fraction, -24) : ldexp(1024 + fraction, exponent - 25);
    return bits >> 15 ? -magnitude : magnitude;
}

static double load_element(const array_shape *shape, const char *bytes) {
    size_t size = shape->item_bytes;
    uint64_t bits = load_bits(bytes, size, shape->big_endian);
    if (shape->kind == 'f') {
        union {
            uint64_t bits;
            double value;
        } wide = {bits};
        union {
            uint32_t bits;
            float value;
        } narrow = {(uint32_t)bits};
        return size == 8 ? wide.value : size == 4 ? (double)narrow.value : from_half(bits);
    }
    bool negative = shape->kind == 'i' && (bytes[shape->big_endian ? 0 : size - 1] & 0x80);
    if (!negative) return (double)bits;
    if (size < 8) bits |= UINT64_MAX << 8 * size;
    return -(double)(~bits + 1);
}

/* Returns the next count bytes, or NULL after reporting that the file ends too soon. */
static const char *take_bytes(byte_stream *stream, size_t count) {
    if (!stream_want(stream, count)) return NULL;
    if (stream_available(stream) < count) {
        print_message("%s is cut short: it ends before its last value is complete", stream->name);
        return NULL;
    }
    stream->next += count;
    return stream->next - count;
}

static bool offer_row(array_reader *reader, int64_t row, const double *values) {
    reading *file = reader->file;
    for (int k = 0; k < reader->n_columns; k++) {
        if (isfinite(values[k])) continue;
        if (!file->request->skip_missing)
            return FAIL("%s: row %" PRId64 ", column %d: %g is missing or not finite; "
                        "--skip-missing leaves such rows out",
                        file->stream.name, row + 1, reader->indices[k] + 1, values[k]);
        count_missing_row(file, row + 1);
        return true;
    }
    return deliver_row(file, values);
}

static bool read_row(array_reader *reader, int64_t row) {
    size_t size = reader->shape.item_bytes;
    const char *bytes = take_bytes(&reader->file->stream, size * (size_t)reader->shape.width);
    if (!bytes) return false;
    double values[INPUT_MAX_CHOSEN];
    for (int k = 0; k < reader->n_columns; k++)
        values[k] = load_element(&reader->shape, bytes + size * (size_t)reader->indices[k]);
    return offer_row(reader, row, values);
}

/* Grows as data arrives, so a header that overstates the size costs no memory. */
static bool gather_columns(array_reader *reader, table *held) {
    for (int column = 0; column < reader->shape.width; column++) {
        for (int64_t row = 0; row < reader->shape.rows; row++) {
            const char *bytes = take_bytes(&reader->file->stream, reader->shape.item_bytes);
            if (!bytes) return false;
            for (int k = 0; k < held->n_columns; k++)
                if (reader->indices[k] == column &&
                    !series_append(&held->columns[k], load_element(&reader->shape, bytes)))
                    return false;
        }
    }
    return true;
}

static bool read_column_major(array_reader *reader) {
    table held = {.n_columns = reader->n_columns};
    bool ok = gather_columns(reader, &held);
    for (size_t row = 0; ok && row < held.columns[0].count; row++) {
        double values[INPUT_MAX_CHOSEN] = {0};
        for (int k = 0; k < held.n_columns; k++) values[k] = held.columns[k].values[row];
        ok = offer_row(reader, (int64_t)row, values);
    }
    table_free(&held);
    return ok;
}

bool read_npy_table(reading *file) {
    array_reader reader = {.file = file, .n_columns = file->request->n_columns};
    if (!read_npy_header(&file->stream, &reader.shape) ||
        !choose_columns(file, NULL, reader.shape.width, reader.indices))
        return false;
    if (reader.shape.column_major && reader.shape.width > 1) {
        if (!read_column_major(&reader)) return false;
    } else {
        for (int64_t row = 0; row < reader.shape.rows; row++)
            if (!read_row(&reader, row)) return false;
    }
    if (!stream_want(&file->stream, 1)) return false;
    return stream_available(&file->stream) == 0 ||
           FAIL("%s goes on after its array; save one array to a file", file->stream.name);
}

bool read_f64_table(reading *file) {
    array_reader reader = {.file = file,
                           .shape = {.kind = 'f', .item_bytes = 8, .width = 1},
                           .n_columns = file->request->n_columns};
    if (!choose_columns(file, NULL, 1, reader.indices)) return false;
    for (int64_t row = 0; stream_want(&file->stream, 1); row++) {
        if (stream_available(&file->stream) == 0) return true;
        if (!read_row(&reader, row)) return false;
    }
    return false;
}
