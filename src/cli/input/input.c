/* Chooses the reader for a file, and accounts for the rows left out. */
#include "input/input.h"

#include "input/message.h"
#include "input/npy_header.h"
#include "input/reading.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>
#include <strings.h>

static bool has_extension(const char *path, const char *extension) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, extension) == 0;
}

static bool refuse_foreign_formats(const byte_stream *stream) {
    static const struct {
        const char *magic, *kind;
    } formats[] = {
        {"\x1f\x8b\x08", "compressed with gzip; pipe it through zcat and name the file -"},
        {"\x28\xb5\x2f\xfd", "compressed with zstd; pipe it through zstdcat and name the file -"},
        {"\3757zXZ", "compressed with xz; pipe it through xzcat and name the file -"},
        {"PK\x03\x04", "a zip archive (.xlsx, .ods or .npz); save the data as CSV or .npy"},
        {"\xd0\xcf\x11\xe0", "an .xls workbook; save the sheet as CSV"},
        {"PAR1\x15", "a Parquet file; save the data as CSV or .npy"},
        {"\x89HDF", "an HDF5 file; save the data as CSV or .npy"},
    };
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++)
        if (stream_starts_with(stream, formats[i].magic, strlen(formats[i].magic)))
            return FAIL("%s is %s", stream->name, formats[i].kind);
    return true;
}

static bool starts_as_text(const byte_stream *stream) {
    for (const char *c = stream->next; c < stream->end && c < stream->next + 256; c++)
        if (!isprint((unsigned char)*c) && !isspace((unsigned char)*c)) return false;
    return true;
}

static input_format detect_format(const byte_stream *stream, const char *path) {
    if (stream_starts_with(stream, NPY_MAGIC, strlen(NPY_MAGIC)) || has_extension(path, ".npy"))
        return FORMAT_NPY;
    if (has_extension(path, ".f64")) return FORMAT_F64;
    /* These two extensions promise no type, so the guess is announced. */
    if ((has_extension(path, ".bin") || has_extension(path, ".raw")) && !starts_as_text(stream)) {
        print_message("%s: read as raw little-endian float64", stream->name);
        return FORMAT_F64;
    }
    return FORMAT_TEXT;
}

static bool read_rows(reading *file) {
    const char *name = file->stream.name;
    input_format format = file->request->format;
    if (stream_available(&file->stream) == 0) return FAIL("%s is empty", name);
    if (format == FORMAT_AUTO) format = detect_format(&file->stream, file->request->path);
    if (format != FORMAT_F64 && !refuse_foreign_formats(&file->stream)) return false;

    bool ok = format == FORMAT_TEXT  ? read_text_table(file)
              : format == FORMAT_NPY ? read_npy_table(file)
                                     : read_f64_table(file);
    if (!ok) return false;
    if (file->missing_rows > 0)
        print_message("%s: skipped %" PRId64 " row%s with missing values (first: %s %" PRId64 ")",
                      name, file->missing_rows, plural(file->missing_rows),
                      format == FORMAT_TEXT ? "line" : "row", file->first_missing);
    return file->summary->rows > 0 || FAIL("%s has no rows of data", name);
}

static bool read_file(reading file) {
    memset(file.summary, 0, sizeof *file.summary);
    bool ok =
        stream_open(&file.stream, file.request->path, file.request->progress) && read_rows(&file);
    stream_close(&file.stream);
    return ok;
}

bool input_read_blocks(const input_request *request, block_sink *sink, void *context,
                       input_summary *summary) {
    return read_file((reading){.request = request,
                               .sink = sink,
                               .context = context,
                               .sink_is_serial = true,
                               .summary = summary});
}

typedef struct {
    row_sink *sink;
    void *context;
    int n_columns;
} row_receiver;

static bool hand_over_rows(void *context, const double *values, size_t stride, size_t count) {
    const row_receiver *receiver = context;
    for (size_t i = 0; i < count; i++) {
        double row[INPUT_MAX_CHOSEN];
        for (int k = 0; k < receiver->n_columns; k++) row[k] = values[(size_t)k * stride + i];
        if (!receiver->sink(receiver->context, row)) return false;
    }
    return true;
}

bool input_read(const input_request *request, row_sink *sink, void *context,
                input_summary *summary) {
    row_receiver receiver = {sink, context, request->n_columns};
    return read_file((reading){
        .request = request, .sink = hand_over_rows, .context = &receiver, .summary = summary});
}
