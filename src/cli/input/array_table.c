/* Reads binary arrays: .npy, and raw float64 as an array of unknown length. */
#include "input/columns.h"
#include "input/elements.h"
#include "input/message.h"
#include "input/table.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { BATCH_ROWS = INPUT_MAX_COLUMNS / 8 };

typedef struct {
    reading *file;
    array_shape shape;
    int n_columns, indices[INPUT_MAX_CHOSEN];
    int64_t rows_offered;
    double batch[INPUT_MAX_CHOSEN * BATCH_ROWS]; /* one column after another */
} array_reader;

static double *batch_column(array_reader *reader, int k) { return reader->batch + k * BATCH_ROWS; }

/* Takes at least one item, and at most a batch or those wanted. Returns how many; 0 on failure. */
static size_t take_items(byte_stream *stream, size_t size, int64_t wanted, const char **bytes) {
    if (!stream_want(stream, size)) return 0;
    size_t count = stream_available(stream) / size;
    if (count == 0)
        print_message("%s is cut short: it ends before its last value is complete", stream->name);
    if (count > BATCH_ROWS) count = BATCH_ROWS;
    if ((int64_t)count > wanted) count = (size_t)wanted;
    *bytes = stream->next;
    stream->next += count * size;
    return count;
}

static bool batch_is_within_limits(array_reader *reader, size_t count) {
    for (int k = 0; k < reader->n_columns; k++) {
        value_limits limits = limits_of(reader->file->request, k);
        const double *values = batch_column(reader, k);
        for (size_t i = 0; i < count; i++)
            if (!is_within(limits, values[i])) return false;
    }
    return true;
}

static bool offer_row(array_reader *reader, size_t i) {
    reading *file = reader->file;
    int64_t row = ++reader->rows_offered;
    bool missing = false;
    for (int k = 0; k < reader->n_columns; k++) {
        double value = batch_column(reader, k)[i];
        value_limits limits = limits_of(file->request, k);
        if (is_within(limits, value)) continue;
        if (isfinite(value) || !file->request->skip_missing)
            return FAIL("%s: row %" PRId64 ", column %d: %.17g %s", file->stream.name, row,
                        reader->indices[k] + 1, value,
                        isfinite(value)
                            ? limits.reason
                            : "is missing or not finite; --skip-missing leaves such rows out");
        missing = true;
    }
    count_missing_rows(file, row, missing);
    return deliver_rows(file, reader->batch + i, BATCH_ROWS, !missing);
}

static void mark_missing_numbers(array_reader *reader, size_t count) {
    for (int m = 0; m < reader->file->n_missing_numbers; m++) {
        double marker = as_element(reader->shape, reader->file->missing_numbers[m]);
        for (int k = 0; k < reader->n_columns; k++) {
            double *values = batch_column(reader, k);
            for (size_t i = 0; i < count; i++)
                if (values[i] == marker) values[i] = NAN;
        }
    }
}

static bool offer_batch(array_reader *reader, size_t count) {
    mark_missing_numbers(reader, count);
    if (!reader->file->request->careful && batch_is_within_limits(reader, count)) {
        reader->rows_offered += (int64_t)count;
        return deliver_rows(reader->file, reader->batch, BATCH_ROWS, count);
    }
    for (size_t i = 0; i < count; i++)
        if (!offer_row(reader, i)) return false;
    return true;
}

static bool read_batch(array_reader *reader) {
    size_t size = reader->shape.item_bytes, row_bytes = size * (size_t)reader->shape.width;
    const char *bytes;
    size_t count = take_items(&reader->file->stream, row_bytes,
                              reader->shape.rows - reader->rows_offered, &bytes);
    if (count == 0) return false;
    for (int k = 0; k < reader->n_columns; k++)
        load_elements(reader->shape, bytes + size * (size_t)reader->indices[k], row_bytes, count,
                      batch_column(reader, k));
    return offer_batch(reader, count);
}

/* Takes one column of a column-major array. Chosen ones are held until the last of them comes, and
 * grow as data arrives, so a header that overstates the size costs no memory. */
static bool read_column(array_reader *reader, int column, int last_chosen, table *held) {
    size_t size = reader->shape.item_bytes, count;
    for (int64_t row = 0; row < reader->shape.rows; row += (int64_t)count) {
        const char *bytes;
        count = take_items(&reader->file->stream, size, reader->shape.rows - row, &bytes);
        if (count == 0) return false;
        for (int k = 0; k < reader->n_columns; k++) {
            double *values = batch_column(reader, k);
            series *kept = &held->columns[k];
            if (reader->indices[k] == column) {
                load_elements(reader->shape, bytes, size, count, values);
                if (column < last_chosen && !series_extend(kept, values, count)) return false;
            } else if (column == last_chosen && kept->values) {
                memcpy(values, kept->values + row, count * sizeof *values);
            }
        }
        if (column == last_chosen && !offer_batch(reader, count)) return false;
    }
    return true;
}

static bool read_column_major(array_reader *reader) {
    table held = {.n_columns = reader->n_columns};
    int last_chosen = 0;
    for (int k = 0; k < reader->n_columns; k++)
        if (reader->indices[k] > last_chosen) last_chosen = reader->indices[k];
    bool ok = true;
    for (int column = 0; ok && column < reader->shape.width; column++)
        ok = read_column(reader, column, last_chosen, &held);
    table_free(&held);
    return ok;
}

bool read_npy_table(reading *file) {
    array_reader reader = {.file = file, .n_columns = file->request->n_columns};
    if (!read_npy_header(&file->stream, &reader.shape) ||
        !choose_columns(file, NULL, reader.shape.width, reader.indices))
        return false;
    if (reader.shape.column_major && !read_column_major(&reader)) return false;
    while (reader.rows_offered < reader.shape.rows)
        if (!read_batch(&reader)) return false;
    if (!stream_want(&file->stream, 1)) return false;
    return stream_available(&file->stream) == 0 ||
           FAIL("%s goes on after its array; save one array to a file", file->stream.name);
}

bool read_f64_table(reading *file) {
    array_reader reader = {.file = file,
                           .shape = {.kind = 'f', .item_bytes = 8, .rows = INT64_MAX, .width = 1},
                           .n_columns = file->request->n_columns};
    if (!choose_columns(file, NULL, 1, reader.indices)) return false;
    while (stream_want(&file->stream, 1)) {
        if (stream_available(&file->stream) == 0) return true;
        if (!read_batch(&reader)) return false;
    }
    return false;
}
