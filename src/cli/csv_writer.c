#include "csv_writer.h"

#include "digits.h"
#include "input/message.h"
#include "progress.h"
#include "runtime/openmp.h"
#include "runtime/parallel.h"

#include <errno.h>
#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/* A thread's buffer is under half a megabyte for each column. */
enum { BLOCK_ROWS = 8192, MAX_WRITERS = 16 };
enum { POINTS_AS_A_ROW = 8 }; /* what a row costs, in the library's unit of work */
_Static_assert((int)TIME_SIZE <= (int)DIGITS_SIZE, "a time must fit where a number does");

static void write_name(FILE *stream, const char *name) {
    /* After an apostrophe, a spreadsheet shows a formula as text instead of running it. */
    bool formula = *name && strchr("=+-@\t\r\n", *name);
    bool quoted = formula || *name == '#' || strpbrk(name, ",;\"\t\r\n");
    if (quoted) fputc('"', stream);
    if (formula) fputc('\'', stream);
    for (const char *c = name; *c; c++) {
        if (*c == '"') fputc('"', stream);
        bool control = ((unsigned char)*c < ' ' && !strchr("\t\r\n", *c)) || *c == 0x7F;
        fputc(control ? '?' : *c, stream);
    }
    if (quoted) fputc('"', stream);
}

static size_t block_bytes(const csv_table *rows) {
    return (size_t)(1 + rows->n_results) * BLOCK_ROWS * DIGITS_SIZE;
}

static char *spell_cell(char *text, const csv_column *column, size_t row) {
    double value = column->values[row];
    if (isnan(value)) return text;
    return column->times ? spell_time(text, value, *column->times) : spell_shortest(text, value);
}

static size_t spell_rows(char *text, const csv_table *rows, size_t first) {
    char *end = text;
    for (size_t i = first; i < rows->count && i < first + BLOCK_ROWS; i++) {
        end = spell_cell(end, &rows->positions, i);
        for (int k = 0; k < rows->n_results; k++) {
            *end++ = ',';
            end = spell_cell(end, &rows->results[k], i);
        }
        *end++ = '\n';
    }
    return (size_t)(end - text);
}

/* Threads spell blocks side by side, and take turns to write them. */
static void write_rows(FILE *stream, const csv_table *rows, char *buffers, int writers) {
    atomic_int cause = 0; /* errno belongs to the thread whose write failed */
    (void)writers;        /* unused without OpenMP */
#pragma omp parallel for ordered schedule(static, 1) num_threads(writers)
    for (size_t first = 0; first < rows->count; first += BLOCK_ROWS) {
        char *text = buffers + (size_t)omp_get_thread_num() * block_bytes(rows);
        size_t length = atomic_load(&cause) ? 0 : spell_rows(text, rows, first);
#pragma omp ordered
        if (!atomic_load(&cause)) {
            fwrite(text, 1, length, stream);
            if (ferror(stream)) atomic_store(&cause, errno ? errno : EIO);
            progress_report((int64_t)first, (int64_t)rows->count);
        }
    }
    errno = atomic_load(&cause);
}

bool write_csv(FILE *stream, const csv_table *rows, int threads) {
    threads = fgt1d_team_size(threads, (int64_t)rows->count * POINTS_AS_A_ROW);
    if (threads > MAX_WRITERS) threads = MAX_WRITERS;
    char *buffers = malloc((size_t)threads * block_bytes(rows));
    if (!buffers) return FAIL("out of memory");
    write_name(stream, rows->positions.name);
    for (int k = 0; k < rows->n_results; k++) {
        fputc(',', stream);
        write_name(stream, rows->results[k].name);
    }
    fputc('\n', stream);
    if (!ferror(stream)) write_rows(stream, rows, buffers, threads);
    int cause = errno;
    free(buffers);
    errno = cause;
    return true;
}
