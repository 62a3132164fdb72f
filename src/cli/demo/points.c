#include "points.h"

#include "input/message.h"
#include "input/table.h"

#include <fgt1d/stats.h>

#include <stdlib.h>
#include <string.h>

/* A 64-bit linear congruential generator, of which only the good upper bits are used. */
static double next_uniform(uint64_t *state) {
    *state = *state * UINT64_C(6364136223846793005) + 1;
    return (double)(*state >> 11) * 0x1p-53;
}

bool generate_points(points *data, size_t count) {
    *data = (points){.count = count,
                     .positions = malloc(count * sizeof(double)),
                     .strengths = malloc(count * sizeof(double))};
    if (!data->positions || !data->strengths) return FAIL("out of memory");
    uint64_t state = UINT64_C(0x123456789abcdef);
    for (size_t j = 0; j < count; j++) {
        data->positions[j] = next_uniform(&state);
        data->strengths[j] = next_uniform(&state);
    }
    return true;
}

bool read_points(points *data, const char *path, const char *column) {
    input_request request = {.path = path,
                             .flag_prefix = "fgt1d transform --",
                             .skip_missing = true,
                             .n_columns = 1,
                             .columns = {column}};
    table loaded;
    bool ok = table_load(&loaded, &request);
    *data = (points){.count = loaded.columns[0].count, .positions = loaded.columns[0].values};
    if (!ok) return false;
    memcpy(data->name, loaded.summary.names[0], sizeof data->name);
    data->is_time = loaded.summary.is_time[0];
    data->strengths = malloc(data->count * sizeof(double));
    if (!data->strengths) return FAIL("out of memory");
    for (size_t j = 0; j < data->count; j++) data->strengths[j] = 1;
    return true;
}

double rule_of_thumb_bandwidth(const points *data) {
    fgt1d_bandwidth_info info = FGT1D_BANDWIDTH_INFO_INIT;
    fgt1d_status status =
        fgt1d_bandwidth((int64_t)data->count, data->positions, NULL, FGT1D_RULE_NRD0, &info, NULL);
    return status == FGT1D_OK ? fmin(fmax(info.bandwidth, 1e-150), 1e150) : 1;
}
