/* Chooses the reader for a file, and accounts for the rows left out. */
#include "input/input.h"

#include "input/formats.h"
#include "input/message.h"
#include "input/number.h"
#include "input/reading.h"

#include <inttypes.h>
#include <string.h>

static bool read_rows(reading *file) {
    const char *name = file->stream.name;
    input_format format;
    if (stream_available(&file->stream) == 0) return FAIL("%s is empty", name);
    if (!choose_format(file->request, &file->stream, &format)) return false;
    if (format != FORMAT_TEXT && file->request->time_format)
        print_message("warning: %s is not text, so --time-format does not apply to it", name);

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

static void find_missing_numbers(reading *file) {
    const input_request *request = file->request;
    for (int i = 0; i < request->n_missing; i++) {
        const char *marker = request->missing[i];
        number parsed = parse_number(marker, strlen(marker), request->decimal_mark);
        /* On a command line, -9.99 is a number whatever the file's decimal mark. */
        if (parsed.kind != CELL_NUMBER) parsed = parse_number(marker, strlen(marker), 0);
        if (parsed.kind == CELL_NUMBER)
            file->missing_numbers[file->n_missing_numbers++] = parsed.value;
    }
}

static bool read_file(reading file) {
    find_missing_numbers(&file);
    memset(file.summary, 0, sizeof *file.summary);
    bool ok = stream_open(&file.stream, file.request, may_be_raw(file.request)) && read_rows(&file);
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
