/* Prints the instruction set of a call that gives the right sums. */
#include "host.h"

#include <stdio.h>

int main(void) {
    fgt1d_system_info info = FGT1D_SYSTEM_INFO_INIT;
    if (!sums_correctly(fgt1d_transform, 1000, 1, FGT1D_PINNING_NONE)) return 1;
    return fgt1d_system_describe(&info) != FGT1D_OK || printf("chose %s\n", info.isa) < 0;
}
