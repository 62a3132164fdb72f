// A plan owned by a smart pointer, with errors as exceptions.
#include <fgt1d/fgt1d.h>

#include <cmath>
#include <cstdio>
#include <memory>
#include <stdexcept>
#include <vector>

using Plan = std::unique_ptr<fgt1d_plan, decltype(&fgt1d_plan_destroy)>;

static void check(fgt1d_status status) {
    if (status != FGT1D_OK) throw std::runtime_error(fgt1d_last_error()->message);
}

static Plan make_plan(const std::vector<double> &points, double delta,
                      const fgt1d_options &options) {
    const auto n = static_cast<int64_t>(points.size());
    fgt1d_plan *plan = nullptr;
    check(fgt1d_plan_create(&plan, n, points.data(), n, points.data(), delta, &options));
    return {plan, fgt1d_plan_destroy};
}

int main() try {
    // Half of the points are at 0 and half at 1, so every value is known.
    const std::size_t n = 50000;
    std::vector<double> points(n), strengths(n, 1.0 / n), values(n);
    for (std::size_t i = 1; i < n; i += 2) points[i] = 1;
    const double exact = (1 + std::exp(-1.0)) / 2;

    const fgt1d_options options = FGT1D_OPTIONS_INIT;
    const Plan plan = make_plan(points, 0.25, options);
    check(fgt1d_plan_apply(plan.get(), 1, strengths.data(), values.data()));
    std::printf("%.12f, exactly %.12f\n", values[0], exact);
    return std::fabs(values[0] - exact) <= options.tolerance ? 0 : 1;
} catch (const std::exception &error) {
    (void)std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
