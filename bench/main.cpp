// Runs the harness's cases under Google Benchmark: fgt1d-bench [--benchmark_...] [CASE...]
#include "harness.h"

#include <benchmark/benchmark.h>

#include <iostream>
#include <map>
#include <string>
#include <vector>

static void measure(benchmark::State &state, const std::string &text) {
    bench_case *prepared = bench_prepare(text.c_str());
    double exponentials = 0;
    while (state.KeepRunning()) {
        state.SetIterationTime(bench_run(prepared));
        exponentials += bench_latest_details(prepared).exponential_seconds;
    }
    // The error costs more than the case, and every repetition has the same.
    static std::map<std::string, double> errors;
    if (!errors.count(text)) errors[text] = bench_error(prepared);

    const auto points = static_cast<double>(bench_points(prepared));
    const double to_ns_a_point = 1e9 / points / static_cast<double>(state.iterations());
    const bench_details details = bench_latest_details(prepared);
    state.SetItemsProcessed(state.iterations() * bench_points(prepared));
    state.counters["points"] = points;
    if (details.scratch_bytes >= 0) state.counters["scratch"] = details.scratch_bytes / points;
    if (errors[text] >= 0) state.counters["error"] = errors[text];
    if (details.limits) {
        state.counters["speed_up"] = details.speed_up;
        state.counters["serial"] = details.serial_share;
        state.SetLabel(details.limits);
    } else {
        state.counters["faults"] = details.page_faults;
    }
    if (exponentials > 0) state.counters["exponentials"] = exponentials * to_ns_a_point;
    bench_release(prepared);
}

static int refuse(const std::string &text, const char *complaint) {
    std::cerr << "fgt1d-bench: " << text << ' ' << complaint << ": see results/README.md\n";
    return 2;
}

int main(int argc, char **argv) {
    benchmark::Initialize(&argc, argv);
    std::vector<std::string> cases(argv + 1, argv + argc);
    if (cases.empty())
        cases = {"baseline", "oneshot", "oneshot,threads=0", "plan", "oneshot,delta=1e-14"};
    bench_traits first = {};
    for (const std::string &text : cases) {
        bench_traits traits;
        if (!bench_read(text.c_str(), &traits)) return refuse(text, "is not a case");
        if (&text == cases.data()) first = traits;
        if (traits.warm_heap != first.warm_heap)
            return refuse(text, "needs another heap than the first case, and so another process");
        auto *timed = benchmark::RegisterBenchmark(text.c_str(), measure, text);
        timed->UseManualTime()->Unit(benchmark::kMillisecond);
        if (traits.simulated) timed->Iterations(1);
    }
    if (first.warm_heap) bench_keep_heap_warm();
    benchmark::RunSpecifiedBenchmarks();
    benchmark::Shutdown();
}
