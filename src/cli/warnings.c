#include "warnings.h"

void warn_of_coarse_grid(const job *run, double step) {
    if (step > 1.001 * run->bandwidth)
        print_message("warning: the grid's step %.4g exceeds the bandwidth %.4g, so it can miss "
                      "peaks; --grid auto follows the data",
                      step, run->bandwidth);
}
