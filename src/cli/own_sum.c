#include "own_sum.h"

#include "input/input.h"
#include "input/message.h"

static bool take_mode(void *context, const double *row) {
    own_sum *sum = context;
    if (sum->count == FGT1D_MAX_MODES) return FAIL("--sum takes at most %d modes", FGT1D_MAX_MODES);
    sum->modes[sum->count++] = (fgt1d_mode){row[0], row[1], row[2], row[3]};
    return true;
}

bool read_own_sum(const char *path, own_sum *sum) {
    input_request request = {.path = path,
                             .flag_prefix = "--",
                             .n_columns = 4,
                             .columns = {"re_w", "im_w", "re_t", "im_t"}};
    input_summary summary;
    sum->count = 0;
    return input_read(&request, take_mode, sum, &summary);
}
