#include "input/table.h"

#include "base/system.h"
#include "input/message.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Faulting in small pages costs as much as parsing. The advice covers every page of the block,
 * since realloc would have to copy a mapping that it had split. */
static void prefer_huge_pages(void *block, size_t bytes) {
    const size_t huge_page = 2 << 20;
    size_t offset = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    if (bytes >= 2 * huge_page) fgt1d_advise_huge_pages((char *)block - offset, offset + bytes);
}

bool series_extend(series *list, const double *values, size_t count) {
    if (list->capacity - list->count < count) {
        size_t capacity = list->capacity + list->capacity / 2 + count + 1024;
        double *grown = capacity <= SIZE_MAX / sizeof *grown
                            ? realloc(list->values, capacity * sizeof *grown)
                            : NULL;
        if (!grown) return FAIL("out of memory after %zu rows", list->count);
        prefer_huge_pages(grown, capacity * sizeof *grown);
        list->values = grown;
        list->capacity = capacity;
    }
    memcpy(list->values + list->count, values, count * sizeof *values);
    list->count += count;
    return true;
}

bool series_append(series *list, double value) {
    if (list->count == list->capacity) return series_extend(list, &value, 1);
    list->values[list->count++] = value;
    return true;
}

static bool append_rows(void *context, const double *values, size_t stride, size_t count) {
    table *data = context;
    for (int k = 0; k < data->n_columns; k++)
        if (!series_extend(&data->columns[k], values + (size_t)k * stride, count)) return false;
    return true;
}

bool table_load(table *data, const input_request *request) {
    *data = (table){.n_columns = request->n_columns};
    return input_read_blocks(request, append_rows, data, &data->summary);
}

void table_free(table *data) {
    for (int k = 0; k < data->n_columns; k++) free(data->columns[k].values);
    *data = (table){0};
}
