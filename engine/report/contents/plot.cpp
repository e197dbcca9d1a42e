#include "engine/report/contents/plot.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <stdexcept>
#include <utility>

namespace spinwind::report {
namespace {

/// Cuts the range of a signal into equal cells.
struct Raster {
    static constexpr int cells = 340;  // finer than the dots of any plot
    double low = 0, cells_per_unit = 0;

    /// The range is that of a sample of the rows. Values beyond it are few.
    template <class Values>
    Raster(Values values, std::span<const std::size_t> rows) {
        double high = -1e30;
        low = 1e30;
        for (std::size_t i = 0; i < rows.size(); i += rows.size() / 20'000 + 1) {
            low = std::min<double>(low, values[rows[i]]);
            high = std::max<double>(high, values[rows[i]]);
        }
        cells_per_unit = (cells - 1) / std::max(high - low, 1e-30);
    }
    [[nodiscard]] double position(double value) const { return (value - low) * cells_per_unit; }
};

template <class X, class Y>
void add_dots(X x, Y y, std::span<const std::size_t> rows, Trace& trace) {
    if (!rows.empty() && rows.back() >= std::min(x.size(), y.size()))
        throw std::out_of_range("a signal is too short");
    const Raster across(x, rows);
    const Raster up(y, rows);
    std::vector<std::uint16_t> taken(Raster::cells * Raster::cells);
    for (const std::size_t row : rows) {
        const double column = across.position(x[row]);
        const double line = up.position(y[row]);
        if (column >= 0 && column < Raster::cells && line >= 0 && line < Raster::cells) {
            if (std::exchange(taken[static_cast<int>(column) * Raster::cells + static_cast<int>(line)], 1) !=
                0)
                continue;
        } else if (std::isnan(column + line)) {
            continue;
        }
        trace.x.push_back(x[row]);
        trace.y.push_back(y[row]);
    }
}

}  // namespace

Trace with_errors(Trace trace, const std::vector<double>& half_widths) {
    for (std::size_t i = 0; i < trace.y.size(); ++i) {
        trace.low.push_back(trace.y[i] - half_widths.at(i));
        trace.high.push_back(trace.y[i] + half_widths.at(i));
    }
    return trace;
}

Trace scatter(std::string name, Colour colour, Signal x, Signal y, std::span<const std::size_t> rows) {
    Trace trace{std::move(name), Mark::dots, colour, {}, {}};
    std::visit([&](auto across, auto up) { add_dots(across, up, rows, trace); }, x, y);
    return trace;
}

}  // namespace spinwind::report
