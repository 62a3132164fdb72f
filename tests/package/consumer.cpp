#include <fgt1d/fgt1d.h>

#include <cmath>
#include <vector>

int main() {
    const int n = 50000;
    std::vector<double> x(n), strengths(n, 1.0), values(n);
    for (int i = 0; i < n; i++) x[i] = i % 2;
    fgt1d_options options = FGT1D_OPTIONS_INIT;
    if (fgt1d_transform(n, x.data(), strengths.data(), n, x.data(), 0.25, values.data(), &options))
        return 1;
    return std::fabs(values[0] - 0.5 * n * (1 + std::exp(-1.0))) <= options.tolerance * n ? 0 : 2;
}
