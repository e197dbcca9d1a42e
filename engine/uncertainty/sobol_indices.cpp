#include "engine/uncertainty/sobol_indices.hpp"

#include "engine/core/statistics.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {

std::vector<SobolIndices> sobol_indices(std::span<const double> rows, std::size_t groups) {
    const auto over_rows = [&](auto term) {
        mann::check_stop();
        Moments moments;
        for (std::size_t start = 0; start < rows.size(); start += groups + 2) moments.add(term(&rows[start]));
        return moments;
    };
    const double mean = over_rows([](const double* row) { return (row[0] + row[1]) / 2; }).mean;
    const auto spread = [mean](const double* row) {
        return (square(row[0] - mean) + square(row[1] - mean)) / 2;
    };
    const double variance = over_rows(spread).mean;
    const auto share = [&](auto term) -> IndexEstimate {
        if (variance == 0) return {no_value, no_value, no_value};
        const double value = over_rows(term).mean / variance;
        const Moments residuals =
            over_rows([&](const double* row) { return term(row) - value * spread(row); });
        const double margin = 1.96 * residuals.standard_error() / variance;
        return {value, value - margin, value + margin};
    };
    std::vector<SobolIndices> indices;
    for (std::size_t mixed = 2; mixed < groups + 2; ++mixed) {
        indices.push_back({share([=](const double* row) { return (row[1] - mean) * (row[mixed] - row[0]); }),
                           share([=](const double* row) { return square(row[mixed] - row[0]) / 2; })});
    }
    return indices;
}

}  // namespace spinwind
