#include "compare.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const input_request *request;
    bool accepted, out_of_limits;
    input_summary summary;
    FILE *value_stream;
    char *values, *messages;
    size_t value_bytes, message_bytes;
} outcome;

static int64_t bytes_reported;

static void note_progress(int64_t bytes_read, int64_t bytes_total) {
    (void)bytes_total;
    bytes_reported = bytes_read;
}

static bool keep_row(void *context, const double *row) {
    outcome *result = context;
    const input_request *request = result->request;
    for (int k = 0; k < request->n_columns; k++)
        result->out_of_limits |=
            !isfinite(row[k]) ||
            (request->limited[k] && (row[k] < request->least[k] || row[k] > request->most[k]));
    return fwrite(row, sizeof *row * (size_t)request->n_columns, 1, result->value_stream) == 1;
}

static bool keep_block(void *context, const double *values, size_t stride, size_t count) {
    const outcome *result = context;
    for (size_t i = 0; i < count; i++) {
        double row[INPUT_MAX_CHOSEN] = {0};
        for (int k = 0; k < result->request->n_columns; k++)
            row[k] = values[(size_t)k * stride + i];
        if (!keep_row(context, row)) return false;
    }
    return true;
}

/* glibc allows the standard streams to be replaced. */
static void read_once(const input_request *request, const char *bytes, size_t size,
                      outcome *result) {
    FILE *real_input = stdin, *real_errors = stderr;
    *result = (outcome){.request = request};
    stdin = fmemopen((char *)bytes, size, "r");
    stderr = open_memstream(&result->messages, &result->message_bytes);
    result->value_stream = open_memstream(&result->values, &result->value_bytes);
    if (!stdin || !stderr || !result->value_stream) abort();
    bytes_reported = 0;
    result->accepted = request->careful
                           ? input_read(request, keep_row, result, &result->summary)
                           : input_read_blocks(request, keep_block, result, &result->summary);
    fclose(result->value_stream);
    fclose(stdin);
    fclose(stderr);
    stdin = real_input;
    stderr = real_errors;
}

static const char *broken_promise(const outcome *result, size_t size) {
    size_t row_bytes = sizeof(double) * (size_t)result->request->n_columns;
    if (result->out_of_limits) return "a value is not finite, or is outside its limits";
    for (const char *c = result->messages; *c; c++)
        if ((unsigned char)*c < ' ' && *c != '\n') return "a message holds a control character";
    if (!result->accepted) return result->message_bytes ? NULL : "a refusal has no message";
    if (bytes_reported != (int64_t)size) return "the progress does not end at the file's size";
    if (result->value_bytes == 0 || result->value_bytes != (size_t)result->summary.rows * row_bytes)
        return "the count of rows is wrong";
    return NULL;
}

static const char *difference(const outcome *a, const outcome *b) {
    if (a->accepted != b->accepted || strcmp(a->messages, b->messages) != 0)
        return "the messages differ";
    if (a->value_bytes != b->value_bytes || memcmp(a->values, b->values, a->value_bytes) != 0)
        return "the values differ";
    if (memcmp(a->summary.is_time, b->summary.is_time, sizeof a->summary.is_time) != 0 ||
        memcmp(a->summary.dates_only, b->summary.dates_only, sizeof a->summary.dates_only) != 0)
        return "the kinds of column differ";
    return NULL;
}

comparison compare_readings(input_request request, const char *bytes, size_t size) {
    request.path = "-";
    request.flag_prefix = "--";
    request.progress = note_progress;
    input_request reference = request;
    reference.careful = true;
    outcome careful, quick;
    read_once(&reference, bytes, size, &careful);
    read_once(&request, bytes, size, &quick);

    const char *fault = difference(&careful, &quick);
    if (!fault) fault = broken_promise(&quick, size);
    if (!fault && careful.summary.quick_rows > 0) fault = "the reference took a shortcut";
    if (fault)
        fprintf(stderr, "%s\ncareful:\n%squick:\n%s", fault, careful.messages, quick.messages);
    comparison result = {fault, quick.accepted, "", quick.summary.rows, quick.summary.quick_rows};
    snprintf(result.messages, sizeof result.messages, "%s", quick.messages);
    free(careful.values);
    free(careful.messages);
    free(quick.values);
    free(quick.messages);
    return result;
}
