#include "engine/simulate/wind/boxes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <memory>

#include "engine/core/machine.hpp"
#include "engine/io/boxes/box_reader.hpp"
#include "mann/box/sampler.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

/// In m: three of IEC 61400-1's length scales, where little coherence is left.
constexpr double independent_distance = 100;

/// One line of a box, in the order that it reaches the spinner.
struct Line {
    std::array<std::vector<float>, 3> components;
    double spacing;
    std::string source;
};

/// How many lines are taken along y and z, and how far apart the nearest two are in a periodic box.
struct Layout {
    std::size_t across, upwards;
    double distance;
};

Layout layout_of(const mann::Grid& grid, std::size_t across, std::size_t upwards) {
    const auto distance = [&grid](std::size_t axis, std::size_t lines) {
        const std::size_t cells = grid.points[axis] / lines;
        return lines == 1 ? std::numeric_limits<double>::infinity()
                          : static_cast<double>(cells) * grid.spacing[axis];
    };
    return {across, upwards, std::min(distance(1, across), distance(2, upwards))};
}

Layout independent_layout(const mann::Grid& grid) {
    const auto lines = [&grid](std::size_t axis) -> std::size_t {
        if (grid.points[axis] == 1) return 1;  // its spacing may be zero
        const auto cells = static_cast<std::size_t>(std::ceil(independent_distance / grid.spacing[axis]));
        return std::max<std::size_t>(1, grid.points[axis] / cells);
    };
    return layout_of(grid, lines(1), lines(2));
}

Layout widest_layout(const mann::Grid& grid, std::size_t lines, const std::string& source) {
    Layout best{0, 0, 0};
    for (std::size_t across = 1; across <= std::min(lines, grid.points[1]); ++across) {
        const Layout layout = layout_of(grid, across, (lines + across - 1) / across);
        if (layout.distance > best.distance) best = layout;
    }
    if (best.across > 0) return best;
    throw InputError({source}, fmt::format("the box has {} lines along x, but {} realisations are needed "
                                           "from it. Give more boxes, or lower sampling.realisations.",
                                           grid.points[1] * grid.points[2], lines));
}

Line line_of(const mann::Box& box, const Layout& layout, std::size_t index, const std::string& source) {
    const auto [nx, ny, nz] = box.grid.points;
    const std::size_t y = (2 * (index / layout.upwards) + 1) * ny / (2 * layout.across);
    const std::size_t z = (2 * (index % layout.upwards) + 1) * nz / (2 * layout.upwards);
    Line line{{}, box.grid.spacing[0], source};
    for (std::size_t i = 0; i < 3; ++i) line.components[i] = mann::values_along(box, {y, z}, i);
    return line;
}

/// Catmull and Rom's cubic, which damps short waves much less than a straight line does.
double value_at(const std::vector<float>& periodic, double position) {
    const auto cell = static_cast<std::size_t>(position);
    const auto node = [&](std::size_t i) -> double {
        return periodic[(cell + periodic.size() - 1 + i) % periodic.size()];
    };
    const double t = position - static_cast<double>(cell);
    const double cubic = 3 * (node(1) - node(2)) + node(3) - node(0);
    const double quadratic = 2 * node(0) - 5 * node(1) + 4 * node(2) - node(3);
    return node(1) + t / 2 * (node(2) - node(0) + t * (quadratic + t * cubic));
}

Fluctuations carry_past(const Line& line, double wind_speed, const Sampling& sampling) {
    const double step = wind_speed / sampling.rate / line.spacing;
    Fluctuations wind;
    std::vector<double> values(sampling.samples);
    for (std::size_t i = 0; i < 3; ++i) {
        for (std::size_t n = 0; n < values.size(); ++n)
            values[n] = value_at(line.components[i], static_cast<double>(n) * step);
        if (std::ranges::min(values) == std::ranges::max(values)) {
            throw InputError({line.source},
                             fmt::format("{} is constant along a line of the box, so it holds no "
                                         "turbulence. Check the files.",
                                         "uvw"[i]));
        }
        wind[i] = standardised(values);
    }
    return wind;
}

void warn_of_grid(const Scenario& scenario, const mann::Grid& grid, const Layout& layout,
                  std::vector<std::string>& warnings) {
    const auto warn = [&warnings](const std::string& text) {
        if (std::ranges::count(warnings, text) == 0) warnings.push_back(text);
    };
    const auto [rate, samples] = scenario.sampling;
    const double length = static_cast<double>(grid.points[0]) * grid.spacing[0];
    if (const double speed = length * rate / static_cast<double>(samples);
        scenario.wind_speeds.back() > 1.001 * speed)
        warn(
            fmt::format("a box of {:g} m is shorter than one period at wind speeds above {:.3g} m/s, so its "
                        "wind repeats there.",
                        length, speed));
    if (const double speed = scenario.wind_speeds.front(); grid.spacing[0] > 1.001 * speed / rate) {
        warn(
            fmt::format("the box's planes are {:g} m apart, so it has no turbulence above {:.3g} Hz at {:g} "
                        "m/s, although the sampling resolves up to {:g} Hz.",
                        grid.spacing[0], speed / (2 * grid.spacing[0]), speed, rate / 2));
    }
    if (layout.distance < independent_distance) {
        warn(
            fmt::format("the realisations are taken from lines that are only {:g} m apart, so the standard "
                        "errors may be too small. Give more boxes, or lower sampling.realisations.",
                        layout.distance));
    }
}

}  // namespace

WindSupply open_boxes(const Scenario& scenario, Monitor& monitor) {
    const auto& prefixes = scenario.turbulence.boxes;
    const auto lines = std::make_shared<std::vector<Line>>();
    WindSupply supply;
    std::vector<std::string> checksums;
    std::vector<std::string> warnings;  // each once, however many boxes give it
    for (std::size_t i = 0; i < prefixes.size(); ++i) {
        const StoredBox stored(prefixes[i], scenario.turbulence.grid, monitor);
        const auto& grid = stored.box().grid;
        const std::string source = stored.paths().front().string();
        std::string of_all_files;
        for (const InputFile& file : stored.checksums())
            of_all_files += supply.files.emplace_back(file).sha256;
        if (std::ranges::count(checksums, of_all_files) > 0)
            throw InputError({source},
                             "the box is the same as an earlier one in the list. Remove one of them.");
        checksums.push_back(of_all_files);

        const std::size_t share = (scenario.realisations + prefixes.size() - 1 - i) / prefixes.size();
        const Layout layout = share > 0 ? widest_layout(grid, share, source) : independent_layout(grid);
        const std::size_t count = scenario.realisations > 0 ? share : layout.across * layout.upwards;
        require_memory(3.0 * sizeof(float) * static_cast<double>(grid.points[0] * (lines->size() + count)),
                       source + ": the wind", "Lower sampling.realisations.");
        for (std::size_t line = 0; line < count; ++line) {
            mann::check_stop();
            lines->push_back(line_of(stored.box(), layout, line, source));
            static_cast<void>(
                carry_past(lines->back(), scenario.wind_speeds.front(), scenario.sampling));  // checks it
        }
        supply.bytes += 3 * sizeof(float) * grid.points[0] * count;
        warn_of_grid(scenario, grid, layout, warnings);
    }
    for (const auto& warning : warnings) monitor.warning(warning);
    supply.realisations = lines->size();
    supply.at = [lines, sampling = scenario.sampling](double wind_speed) {
        return [=](std::size_t i) { return carry_past((*lines)[i], wind_speed, sampling); };
    };
    return supply;
}

}  // namespace spinwind
