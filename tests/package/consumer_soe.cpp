#include <fgt1d/soe.h>

#include <cmath>

int main() {
    fgt1d_mode modes[3];
    if (fgt1d_soe_build(FGT1D_SOE_MINIMAX, 6, modes)) return 1;
    return std::fabs(modes[0].w_re + modes[1].w_re + modes[2].w_re - 1) < 2e-6 ? 0 : 2;
}
