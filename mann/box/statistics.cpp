#include "mann/box/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "mann/fft/fft.hpp"
#include "mann/model/spectra.hpp"
#include "mann/simd/floats.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::mann {
namespace {

using Lines = std::array<Floats, 3>;

/// Adds the products of the modes of one line of u, v and w, which it overwrites.
void add_periodogram(const Fft& transform, Lines& line, std::vector<Stresses>& sums) {
    Lines modes;
    for (std::size_t i = 0; i < 3; ++i) {
        modes[i].resize(2 * sums.size());
        transform(line[i].data(), modes[i].data());
    }
    for (std::size_t mode = 0; mode < sums.size(); ++mode) {
        const auto product = [mode](const Floats& a, const Floats& b) {
            return double{a[2 * mode]} * b[2 * mode] + double{a[2 * mode + 1]} * b[2 * mode + 1];
        };
        const auto& [u, v, w] = modes;
        sums[mode] = sums[mode] + Stresses{product(u, u), product(v, v), product(w, w), product(u, w)};
    }
}

Spectrum normalised(std::vector<Stresses> sums, std::size_t points, double spacing, std::size_t lines) {
    const auto count = static_cast<double>(points);
    const double step = 2 * std::numbers::pi / (count * spacing);
    for (auto& sum : sums) sum = 1 / (count * count * step * static_cast<double>(lines)) * sum;
    return {step, lines, std::move(sums)};
}

}  // namespace

BoxMoments box_moments(const Box& box) {
    const auto& components = box.components;
    const std::size_t count = components[0].size();
    const auto add = [&](std::size_t first, std::size_t end) {
        BoxMoments sums{};
        for (std::size_t i = first; i < end; ++i) {
            const double u = components[0][i];
            const double v = components[1][i];
            const double w = components[2][i];
            sums = {{sums.mean[0] + u, sums.mean[1] + v, sums.mean[2] + w},
                    sums.stresses + Stresses{u * u, v * v, w * w, u * w}};
        }
        return sums;
    };
    const auto join = [](BoxMoments a, const BoxMoments& b) {
        std::ranges::transform(a.mean, b.mean, a.mean.begin(), std::plus());
        return BoxMoments{a.mean, a.stresses + b.stresses};
    };
    auto [mean, squares] = parallel_reduce(0, count, 1 << 16, add, join);
    for (double& value : mean) value /= static_cast<double>(count);
    const auto [u, v, w] = mean;
    Stresses stresses = 1 / static_cast<double>(count) * squares + -1 * Stresses{u * u, v * v, w * w, u * w};
    for (double* variance : {&stresses.uu, &stresses.vv, &stresses.ww}) *variance = std::max(*variance, 0.0);
    return {mean, stresses};
}

Spectrum box_spectrum(const Box& box) {
    const std::size_t points = box.grid.points[0];
    const std::size_t count = box.grid.points[1] * box.grid.points[2];
    const Fft transform = Fft::real_to_modes(points);
    const auto add = [&](std::size_t first, std::size_t end) {
        // Neighbouring lines share their cache lines, so they are copied together.
        std::vector<Lines> lines(end - first, {Floats(points), Floats(points), Floats(points)});
        for (std::size_t component = 0; component < 3; ++component) {
            for (std::size_t x = 0; x < points; ++x) {
                for (std::size_t i = 0; i < lines.size(); ++i)
                    lines[i][component][x] = box.components[component][x * count + first + i];
            }
        }
        std::vector<Stresses> sums(points / 2 + 1);
        for (auto& line : lines) add_periodogram(transform, line, sums);
        return sums;
    };
    const auto join = [](std::vector<Stresses> a, const std::vector<Stresses>& b) {
        for (std::size_t i = 0; i < a.size(); ++i) a[i] = a[i] + b[i];
        return a;
    };
    return normalised(parallel_reduce(0, count, 16, add, join), points, box.grid.spacing[0], count);
}

Spectrum series_spectrum(const std::array<std::vector<double>, 3>& series, double spacing,
                         std::size_t segment) {
    const std::size_t slack = series[0].size() - segment;
    const std::size_t count = (2 * slack + segment - 1) / segment + 1;
    const auto length = static_cast<double>(segment);
    const Fft transform = Fft::real_to_modes(segment);
    std::vector<Stresses> sums(segment / 2 + 1);
    Lines line{Floats(segment), Floats(segment), Floats(segment)};
    for (std::size_t index = 0; index < count; ++index) {
        check_stop();
        for (std::size_t component = 0; component < 3; ++component) {
            const auto values = std::span(series[component])
                                    .subspan(slack * index / std::max<std::size_t>(count - 1, 1), segment);
            const double mean = std::reduce(values.begin(), values.end()) / length;
            for (std::size_t i = 0; i < segment; ++i) {
                const double taper = std::numbers::sqrt2 *
                                     std::sin(std::numbers::pi * (static_cast<double>(i) + 0.5) / length);
                line[component][i] = static_cast<float>(taper * (values[i] - mean));
            }
        }
        add_periodogram(transform, line, sums);
    }
    return normalised(std::move(sums), segment, spacing, count);
}

Stresses Band::mean_of(const std::function<Stresses(double)>& spectra) const {
    const std::size_t nodes = std::min<std::size_t>(count, 16);
    Stresses sum;
    for (std::size_t node = 0; node < nodes; ++node) {
        const double offset = static_cast<double>((2 * node + 1) * count) / static_cast<double>(2 * nodes);
        sum = sum + spectra(step * (static_cast<double>(first) - 0.5 + offset));
    }
    return 1 / static_cast<double>(nodes) * sum;
}

std::vector<Band> bands(const Spectrum& spectrum, std::size_t first, std::size_t last, double ratio) {
    std::vector<Band> result;
    while (first <= last) {
        const auto next = static_cast<std::size_t>(static_cast<double>(first) * ratio);
        const std::size_t end = std::max(next, first + 1);
        const std::size_t count = (end >= last ? last + 1 : end) - first;  // no band of the last mode alone
        Stresses sum;
        for (const auto& density : std::span(spectrum.densities).subspan(first, count)) sum = sum + density;
        result.push_back({first, count, spectrum.step, 1 / static_cast<double>(count) * sum});
        first += count;
    }
    return result;
}

}  // namespace spinwind::mann
