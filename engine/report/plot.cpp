#include "engine/report/plot.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

namespace spinwind::report {
namespace {

/// Cuts the range of some values into equal cells.
struct Raster {
    double low = std::numeric_limits<double>::max(), high = std::numeric_limits<double>::lowest();

    void add(double value) {
        low = std::min(low, value);
        high = std::max(high, value);
    }
    [[nodiscard]] double cells_per_unit(std::size_t cells) const {
        const double density = (static_cast<double>(cells) - 0.5) / (high - low);
        return std::isfinite(density) ? density : 0;
    }
};

}  // namespace

Trace with_errors(Trace trace, const std::vector<double>& half_widths) {
    for (std::size_t i = 0; i < trace.y.size(); ++i) {
        trace.low.push_back(trace.y[i] - half_widths.at(i));
        trace.high.push_back(trace.y[i] + half_widths.at(i));
    }
    return trace;
}

Trace scatter(std::string name, Colour colour, std::span<const double> x, std::span<const double> y,
              std::span<const std::size_t> rows) {
    constexpr std::size_t cells = 340;  // finer than the dots of any plot
    if (!rows.empty() && rows.back() >= std::min(x.size(), y.size()))
        throw std::out_of_range("a signal is too short");
    const auto exists = [&](std::size_t row) { return std::abs(x[row]) + std::abs(y[row]) < 1e100; };
    Raster across;
    Raster up;
    for (const std::size_t row : rows) {
        if (!exists(row)) continue;
        across.add(x[row]);
        up.add(y[row]);
    }
    const double x_density = across.cells_per_unit(cells);
    const double y_density = up.cells_per_unit(cells);
    Trace trace{std::move(name), Mark::dots, colour, {}, {}};
    std::vector<char> taken(cells * cells);
    for (const std::size_t row : rows) {
        if (!exists(row)) continue;
        char& cell = taken[static_cast<int>((x[row] - across.low) * x_density) * cells +
                           static_cast<int>((y[row] - up.low) * y_density)];
        if (cell != 0) continue;
        cell = 1;
        trace.x.push_back(x[row]);
        trace.y.push_back(y[row]);
    }
    return trace;
}

}  // namespace spinwind::report
