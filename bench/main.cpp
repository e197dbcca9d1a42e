#include <benchmark/benchmark.h>

#include "bench/benchmarks.hpp"

int main(int argc, char** argv) {
    benchmark::Initialize(&argc, argv);
    if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
    spinwind::bench::register_kernel();
    spinwind::bench::register_peak();
    spinwind::bench::register_mann();
    benchmark::RunSpecifiedBenchmarks();
    benchmark::Shutdown();
}
