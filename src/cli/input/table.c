#include "input/table.h"

#include "input/message.h"

#include <stdlib.h>

bool series_append(series *list, double value) {
    if (list->count == list->capacity) {
        size_t capacity = list->capacity + list->capacity / 2 + 1024;
        double *values = reallocarray(list->values, capacity, sizeof *values);
        if (!values) return FAIL("out of memory after %zu rows", list->count);
        list->values = values;
        list->capacity = capacity;
    }
    list->values[list->count++] = value;
    return true;
}

static bool append_row(void *context, const double *row) {
    table *data = context;
    for (int k = 0; k < data->n_columns; k++)
        if (!series_append(&data->columns[k], row[k])) return false;
    return true;
}

bool table_load(table *data, const input_request *request) {
    *data = (table){.n_columns = request->n_columns};
    return input_read(request, append_row, data, &data->summary);
}

void table_free(table *data) {
    for (int k = 0; k < data->n_columns; k++) free(data->columns[k].values);
    *data = (table){0};
}
