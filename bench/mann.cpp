#include <benchmark/benchmark.h>
#include <fftw3.h>

#include <algorithm>
#include <spinwind/mann.hpp>

#include "mann/simd/pages.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::bench {
namespace {

constexpr std::size_t planes = 8192;

void further_box(benchmark::State& state) {
    const auto side = static_cast<std::size_t>(state.range(0));
    mann::run_on_threads(1, {}, [&] {
        mann::Generator generator({}, {{planes, side, side}, {1, 8, 8}});
        benchmark::DoNotOptimize(generator.generate(0));
        for (std::uint64_t seed = 1; state.KeepRunning(); ++seed)
            benchmark::DoNotOptimize(generator.generate(seed));
    });
}

/// The three transforms of a box and nothing else, in place, by FFTW's own plan in three dimensions.
void transforms_alone(benchmark::State& state, unsigned planner) {
    const auto side = static_cast<int>(state.range(0));
    const std::size_t floats = planes * side * (side + 2);
    const auto values = mann::allocate_pages(floats);
    fftwf_plan plan = fftwf_plan_dft_c2r_3d(
        planes, side, side, reinterpret_cast<fftwf_complex*>(values.get()), values.get(), planner);
    std::fill_n(values.get(), floats, 0.0F);
    while (state.KeepRunning()) {
        for (int component = 0; component < 3; ++component) fftwf_execute(plan);
    }
    fftwf_destroy_plan(plan);
    fftwf_forget_wisdom();  // it would change the estimated plans that follow
}

}  // namespace

// NOLINTBEGIN(clang-analyzer-cplusplus.NewDeleteLeaks): the library owns what is registered
void register_mann() {
    for (auto* added : {benchmark::RegisterBenchmark("mann/further_box", further_box),
                        benchmark::RegisterBenchmark("mann/fftw_estimated", transforms_alone, FFTW_ESTIMATE),
                        benchmark::RegisterBenchmark("mann/fftw_measured", transforms_alone, FFTW_MEASURE)}) {
        added->Arg(32)->Arg(64)->Iterations(4)->Unit(benchmark::kMillisecond);
    }
}
// NOLINTEND(clang-analyzer-cplusplus.NewDeleteLeaks)

}  // namespace spinwind::bench
