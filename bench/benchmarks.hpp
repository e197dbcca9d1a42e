#pragma once

namespace spinwind::bench {

/// Each registers its benchmarks with Google Benchmark.
void register_kernel();
void register_peak();
void register_mann();

}  // namespace spinwind::bench
