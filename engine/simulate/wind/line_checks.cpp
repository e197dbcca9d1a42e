#include "engine/simulate/wind/line_checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "engine/core/angle.hpp"
#include "engine/core/statistics.hpp"
#include "engine/core/words.hpp"
#include "mann/box/sampler.hpp"

namespace spinwind {
namespace {

/// The mean square of something along a line, beside that of the model.
struct MeanSquares {
    double measured, expected;
    double scatter;  ///< The relative standard deviation of the measured one, between free boxes.

    /// Whether the roots differ by more than `factor`, and by more than chance explains.
    [[nodiscard]] bool is_far(double factor) const {
        return std::abs(std::log(measured / expected)) > std::max(2 * std::log(factor), 4 * scatter);
    }
    [[nodiscard]] double root_ratio() const { return std::sqrt(measured / expected); }
};

/// Of `value(i)` for the first `count` samples of a line. `spectrum(plane, angle)` is the model's share of it
/// in a wave that turns by `angle` from one sample to the next.
template <class Value, class Spectrum>
MeanSquares mean_squares(const mann::Lattice& lattice, double step, std::size_t count, Value value,
                         Spectrum spectrum) {
    double measured = 0;
    for (std::size_t i = 0; i < count; ++i) measured += square(value(i));
    const auto points = static_cast<double>(lattice.points[0]);
    const auto samples = static_cast<double>(count);
    double expected = 0;
    double squares = 0;
    for (std::size_t plane = 1; plane < lattice.planes(); ++plane) {
        const double share = spectrum(plane, 2 * pi * static_cast<double>(plane) * step / points);
        expected += share;
        squares += square(share);
    }
    // A part of the line holds fewer independent waves than all of it, and no more than it has samples.
    const double variance = squares / square(expected) * points / (samples * step) + 2 / samples;
    return {measured / samples, expected, std::sqrt(variance)};
}

/// The share of a wave's variance that is left when the mean of `count` samples is removed.
double left_without_mean(double angle, std::size_t count) {
    const auto samples = static_cast<double>(count);
    const double sine = std::sin(angle / 2);
    return std::abs(sine) < 1e-12 ? 0 : 1 - square(std::sin(samples * angle / 2) / (samples * sine));
}

/// Returns whether it warned.
bool warn_of_deviations(const mann::Constraints& constraints, std::size_t index, const std::string& name,
                        const mann::Model& model, Monitor& monitor) {
    const mann::MeasuredLine& line = constraints.lines()[index];
    std::vector<double> measured;
    std::vector<double> expected;
    bool is_far = false;
    for (std::size_t component = 0; component < 3; ++component) {
        const MeanSquares variances = mean_squares(
            constraints.lattice(), line.step, line.size(),
            [&](std::size_t i) { return line.components[component][i]; },
            [&](std::size_t plane, double angle) {
                return constraints.covariance(plane, component, index, index) *
                       left_without_mean(angle, line.size());
            });
        is_far |= variances.is_far(1.5);
        measured.push_back(std::sqrt(variances.measured));
        expected.push_back(std::sqrt(variances.expected));
    }
    if (!is_far) return false;
    monitor.warning(fmt::format(
        "{}: the series' turbulence is far from the model's. Its σu, σv and σw are {} m/s, and the model's "
        "are {} m/s. The box reproduces the series, but its turbulence near the line differs from that "
        "further away. To match the series' σu, use --alpha-epsilon {:.3g} instead of a class or a "
        "turbulence intensity. To fit L and gamma too, use spinwind mann fit.",
        name, joined_numbers(measured, ", ", "{:.3g}"), joined_numbers(expected, ", ", "{:.3g}"),
        model.alpha_epsilon * square(measured[0] / expected[0])));
    return true;
}

/// A series may have the model's deviations and still another spectrum, as noise or a smoothed signal has.
bool warn_of_short_waves(const mann::Constraints& constraints, std::size_t index, const std::string& name,
                         Monitor& monitor) {
    const mann::MeasuredLine& line = constraints.lines()[index];
    const auto lag = static_cast<std::size_t>(std::ceil(4 / line.step));  // a sensor may smooth the shortest
    for (std::size_t component = 0; component < 3 && 2 * lag < line.size(); ++component) {
        const auto& values = line.components[component];
        const MeanSquares changes = mean_squares(
            constraints.lattice(), line.step, line.size() - lag,
            [&](std::size_t i) { return values[i + lag] - values[i]; },
            [&](std::size_t plane, double angle) {
                return constraints.covariance(plane, component, index, index) * 2 *
                       (1 - std::cos(angle * static_cast<double>(lag)));
            });
        if (!changes.is_far(2)) continue;
        monitor.warning(
            fmt::format("{}: the series' turbulence is far from the model's at small scales. Over {:.3g} "
                        "planes, {} changes {:.2g} times as much as in the model. Check the rate, and "
                        "whether the series is noisy or smoothed.",
                        name, static_cast<double>(lag) * line.step, "uvw"[component], changes.root_ratio()));
        return true;
    }
    return false;
}

/// In proportion to metres. A periodic box goes on from its last point to its first.
double distance_across(const mann::Lattice& lattice, const mann::MeasuredLine& one,
                       const mann::MeasuredLine& other, bool over_the_edge) {
    double squares = 0;
    for (std::size_t i = 0; i < 2; ++i) {
        const double cells = one.position[i] - other.position[i];
        squares += square((over_the_edge ? std::remainder(cells, lattice.points[i + 1]) : cells) /
                          lattice.nyquist(i + 1));
    }
    return std::sqrt(squares);
}

/// Neighbours that differ much more than the model allows force large values on the wind around them.
void warn_of_neighbour(const mann::Constraints& constraints, std::size_t index,
                       const std::vector<std::string>& names, Monitor& monitor) {
    const auto& lines = constraints.lines();
    const mann::MeasuredLine& line = lines[index];
    const auto distance = [&](const mann::MeasuredLine& other) {
        return other.step == line.step ? distance_across(constraints.lattice(), line, other, true)
                                       : std::numeric_limits<double>::infinity();
    };
    const auto earlier = std::span(lines).first(index);
    const auto nearest = std::ranges::min_element(earlier, {}, distance);
    if (nearest == earlier.end() || nearest->step != line.step) return;
    const auto other = static_cast<std::size_t>(nearest - earlier.begin());
    const MeanSquares differences = mean_squares(
        constraints.lattice(), line.step, line.size(),
        [&](std::size_t i) { return line.components[0][i] - nearest->components[0][i]; },
        [&](std::size_t plane, double /*angle*/) {
            return constraints.covariance(plane, 0, index, index) +
                   constraints.covariance(plane, 0, other, other) -
                   2 * constraints.covariance(plane, 0, index, other);
        });
    if (!differences.is_far(1.5) || differences.root_ratio() < 1) return;
    const bool is_over_edge =
        distance(*nearest) < 0.99 * distance_across(constraints.lattice(), line, *nearest, false);
    monitor.warning(fmt::format(
        "u differs {:.2g} times as much between {} and {} as the model expects. The wind around them gets "
        "too much turbulence. {}",
        differences.root_ratio(), names[other], names[index],
        is_over_edge ? "In a periodic box, opposite edges are neighbours. To avoid that, add --aperiodic yz."
                     : "Check their positions, and that they were measured at the same time."));
}

}  // namespace

void warn_of_unlikely_lines(const mann::Constraints& constraints, const std::vector<std::string>& names,
                            const mann::Model& model, Monitor& monitor) {
    for (std::size_t index = 0; index < names.size(); ++index) {
        if (warn_of_deviations(constraints, index, names[index], model, monitor)) continue;
        if (warn_of_short_waves(constraints, index, names[index], monitor)) continue;
        warn_of_neighbour(constraints, index, names, monitor);
    }
}

void warn_of_missed_lines(const mann::Box& box, const mann::Constraints& constraints,
                          const std::vector<std::string>& names, Monitor& monitor) {
    for (std::size_t index = 0; index < names.size(); ++index) {
        const mann::MeasuredLine& line = constraints.lines()[index];
        if (!line.is_on_grid() || line.step != std::rint(line.step)) continue;
        const mann::GridLine place{static_cast<std::size_t>(line.position[0]),
                                   static_cast<std::size_t>(line.position[1])};
        double miss = 0;
        for (std::size_t component = 0; component < 3; ++component) {
            const std::vector<float> values = mann::values_along(box, place, component);
            for (std::size_t i = 0; i < line.size(); ++i) {
                const double off =
                    std::abs(values[i * static_cast<std::size_t>(line.step)] - line.components[component][i]);
                if (!(off <= miss)) miss = off;
            }
        }
        if (miss <= 1e-4) continue;
        monitor.warning(fmt::format(
            "{}: the box differs from the series by up to {:.2g} m/s, because the model can hardly produce "
            "such wind on this grid. Leave out --no-compensation, or use a wider grid or fewer lines.",
            names[index], miss));
    }
}

}  // namespace spinwind
