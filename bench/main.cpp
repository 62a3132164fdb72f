// Runs the harness's cases under Google Benchmark: fgt1d-bench [--benchmark_...] [CASE...]
#include "harness.h"

#include <benchmark/benchmark.h>

#include <map>
#include <string>
#include <vector>

static void measure(benchmark::State &state, const std::string &text) {
    bench_case *prepared = bench_prepare(text.c_str());
    if (!prepared) {
        state.SkipWithError("not a case: see results/README.md");
        return;
    }
    double exponentials = 0, shared = 0;
    while (state.KeepRunning()) {
        state.SetIterationTime(bench_run(prepared));
        shared += bench_latest_details(prepared).shared_seconds;
        exponentials += bench_latest_details(prepared).exponential_seconds;
    }
    // The error costs more than the case, and every repetition has the same.
    static std::map<std::string, double> errors;
    if (!errors.count(text)) errors[text] = bench_error(prepared);

    const auto points = static_cast<double>(bench_points(prepared));
    const double to_ns_a_point = 1e9 / points / static_cast<double>(state.iterations());
    const double scratch = bench_latest_details(prepared).scratch_bytes;
    state.SetItemsProcessed(state.iterations() * bench_points(prepared));
    state.counters["points"] = points;
    if (scratch >= 0) state.counters["scratch"] = scratch / points;
    if (errors[text] >= 0) state.counters["error"] = errors[text];
    if (shared > 0) state.counters["shared"] = shared * to_ns_a_point;
    if (exponentials > 0) state.counters["exponentials"] = exponentials * to_ns_a_point;
    bench_release(prepared);
}

int main(int argc, char **argv) {
    bench_keep_heap_warm();
    benchmark::Initialize(&argc, argv);
    std::vector<std::string> cases(argv + 1, argv + argc);
    if (cases.empty())
        cases = {"baseline", "oneshot", "oneshot,threads=0", "plan", "split", "split,delta=1e-14"};
    for (const std::string &text : cases)
        benchmark::RegisterBenchmark(text.c_str(), measure, text)
            ->UseManualTime()
            ->Unit(benchmark::kMillisecond);
    benchmark::RunSpecifiedBenchmarks();
    benchmark::Shutdown();
}
