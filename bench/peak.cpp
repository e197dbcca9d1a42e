#include <benchmark/benchmark.h>

#include <array>

#include "bench/benchmarks.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bench/peak.cpp"
#include <hwy/foreach_target.h>  // must come before highway.h

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace spinwind::bench::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// The core's arithmetic peak: twelve independent chains of multiply-adds, which never touch memory.
void multiply_adds(benchmark::State& state) {
    constexpr int steps = 10'000;
    const hn::CappedTag<float, 16> d;
    std::array<decltype(hn::Zero(d)), 12> chains{};
    for (std::size_t i = 0; i < chains.size(); ++i) chains[i] = hn::Set(d, static_cast<float>(i));
    const auto factor = hn::Set(d, 0.999F);
    while (state.KeepRunning()) {
        auto local = chains;
        for (int step = 0; step < steps; ++step) {
            for (auto& chain : local) chain = hn::MulAdd(chain, factor, factor);
        }
        auto sum = hn::Zero(d);
        for (const auto& chain : local) sum = sum + chain;
        benchmark::DoNotOptimize(hn::GetLane(hn::SumOfLanes(d, sum)));
        benchmark::DoNotOptimize(chains);
    }
    using benchmark::Counter;
    state.counters["per_sample"] = Counter(static_cast<double>(steps * chains.size() * hn::Lanes(d)),
                                           Counter::kIsIterationInvariantRate | Counter::kInvert);
}

}  // namespace spinwind::bench::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace spinwind::bench {

HWY_EXPORT(multiply_adds);

// NOLINTBEGIN(clang-analyzer-cplusplus.NewDeleteLeaks): the library owns what is registered
void register_peak() {
    const auto add = [](const char* name, std::int64_t target) {
        if ((hwy::SupportedTargets() & HWY_TARGETS & target) == 0) return;
        benchmark::RegisterBenchmark(name, [target](benchmark::State& state) {
            hwy::SetSupportedTargetsForTest(target);
            HWY_DYNAMIC_DISPATCH(multiply_adds)(state);
            hwy::SetSupportedTargetsForTest(0);
        });
    };
    add("multiply_add/avx512", HWY_AVX3);
    add("multiply_add/avx2", HWY_AVX2);
}
// NOLINTEND(clang-analyzer-cplusplus.NewDeleteLeaks)

}  // namespace spinwind::bench
#endif
