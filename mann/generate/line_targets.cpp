#include "mann/generate/line_targets.hpp"

#include <algorithm>
#include <numbers>

#include "mann/generate/resampling.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::mann {
namespace {

/// The noise of the lines is that of planes which no box has.
constexpr std::uint32_t first_line_stream = 1U << 31;

/// Each takes a slow line closer to what its faster neighbours say about it.
constexpr std::uint32_t redraws = 2;

/// Standard normal modes for u, v and w of one line.
class LineNoise {
public:
    explicit LineNoise(const Lattice& lattice)
        : lattice_(&lattice), unit_(lattice.planes()), noise_(lattice.planes()) {
        for (const Entry entry : {uu, vv, ww}) std::ranges::fill(unit_.entries[entry], 1.0F);
    }

    void draw(std::uint64_t seed, std::size_t stream) {
        draw_modes(unit_, seed, first_line_stream + static_cast<std::uint32_t>(stream), noise_);
    }

    [[nodiscard]] std::complex<double> at(std::size_t component, std::size_t plane) const {
        const Floats& parts = noise_.components[component];
        if (lattice_->is_real(plane)) return std::numbers::sqrt2 * parts[2 * plane];
        return {parts[2 * plane], parts[2 * plane + 1]};
    }

private:
    const Lattice* lattice_;
    Tensors unit_;
    Modes noise_;
};

/// Fills the values from `known` on with their expectation, given the two known values that border them.
/// `covariance` is by distance, and like the values it is periodic.
void fade_out(std::vector<double>& values, std::size_t known, const std::vector<double>& covariance) {
    const double first = values.front();
    const double last = values[known - 1];
    const double between = covariance[known - 1] / covariance[0];
    const double determinant = std::max(1 - between * between, 1e-6) * covariance[0];
    const double of_first = (first - between * last) / determinant;
    const double of_last = (last - between * first) / determinant;
    for (std::size_t time = known; time < values.size(); ++time)
        values[time] = of_first * covariance[time] + of_last * covariance[time + 1 - known];
}

}  // namespace

LineTargets::LineTargets(const Lattice& lattice, std::size_t planes, double amplitude)
    : lattice_(lattice),
      planes_(planes),
      amplitude_(amplitude),
      to_values_(Fft::modes_to_real(lattice.points[0])),
      to_modes_(Fft::real_to_modes(lattice.points[0])) {}

std::size_t LineTargets::plane_at(std::size_t time) const {
    return planes_ - 1 - time + (time < planes_ ? 0 : lattice_.points[0]);
}

std::vector<double> LineTargets::values_of(const LineModes& modes) const {
    Floats input(padded(2 * modes.size()));
    for (std::size_t plane = 0; plane < modes.size(); ++plane) {
        input[2 * plane] = static_cast<float>(modes[plane].real());
        input[2 * plane + 1] = static_cast<float>(modes[plane].imag());
    }
    Floats output(padded(lattice_.points[0]));
    to_values_(input.data(), output.data());
    std::vector<double> values(lattice_.points[0]);
    for (std::size_t time = 0; time < values.size(); ++time) values[time] = output[plane_at(time)];
    return values;
}

LineModes LineTargets::modes_of(const std::vector<double>& values) const {
    Floats input(padded(values.size()));
    for (std::size_t time = 0; time < values.size(); ++time)
        input[plane_at(time)] = static_cast<float>(values[time]);
    Floats output(padded(2 * lattice_.planes()));
    to_modes_(input.data(), output.data());
    LineModes modes(lattice_.planes());
    const double share = 1 / static_cast<double>(values.size());
    for (std::size_t plane = 0; plane < modes.size(); ++plane)
        modes[plane] = {share * output[2 * plane], share * output[2 * plane + 1]};
    return modes;
}

LineModes LineTargets::correction(const MeasuredLine& line, std::size_t component, const LineModes& drawn,
                                  const std::vector<double>& own_spectrum) const {
    std::vector<double> missing = values_of(drawn);
    if (line.step > 1) missing = resampled(missing, line.step, line.size(), 1);
    const double per_amplitude = 1 / amplitude_;
    for (std::size_t i = 0; i < line.size(); ++i)
        missing[i] = per_amplitude * line.components[component][i] - missing[i];
    if (line.step > 1) missing = expected_between(missing, line.step, line.planes(), own_spectrum);
    missing.resize(lattice_.points[0]);
    if (line.planes() < missing.size()) {
        std::vector<double> covariance = values_of({own_spectrum.begin(), own_spectrum.end()});
        // Distance 0 is the box's first plane, which comes last in time.
        std::rotate(covariance.begin(), covariance.begin() + static_cast<std::ptrdiff_t>(planes_ - 1),
                    covariance.end());
        fade_out(missing, line.planes(), covariance);
    }
    return modes_of(missing);
}

LineModes LineTargets::draw_in_order(std::span<const MeasuredLine> lines, const LineSpectra& spectra,
                                     std::uint64_t seed) const {
    const std::size_t size = 3 * lines.size();
    const std::size_t planes = lattice_.planes();
    LineNoise noise(lattice_);
    LineModes targets(planes * size);
    LineModes whitened(planes * size);  // the factor of S times these gives the targets
    LineModes drawn(planes);
    std::vector<double> own_spectrum(planes);  // of the part that the lines before leave open
    for (std::size_t row = 0; row < size; ++row) {
        check_stop();
        const MeasuredLine& line = lines[row / 3];
        if (row % 3 == 0) noise.draw(seed, row / 3);
        for (std::size_t plane = 0; plane < planes; ++plane) {
            whitened[plane * size + row] = noise.at(row % 3, plane);
            const auto factor = spectra.factor_row(plane, row);
            drawn[plane] = is_whole(line) ? 0 : row_product(factor, &whitened[plane * size]);
            own_spectrum[plane] = std::norm(std::complex<double>(factor[row]));
        }
        const LineModes added = correction(line, row % 3, drawn, own_spectrum);
        for (std::size_t plane = 0; plane < planes; ++plane) {
            const auto target = targets[plane * size + row] = drawn[plane] + added[plane];
            const auto factor = spectra.factor_row(plane, row);
            whitened[plane * size + row] =
                (target - row_product(factor.first(row), &whitened[plane * size])) *
                (1.0 / factor[row].real());
        }
    }
    return targets;
}

void LineTargets::draw_again(const MeasuredLine& line, std::size_t index, const LineSpectra& spectra,
                             std::uint64_t seed, std::size_t stream, LineModes& targets) const {
    const std::size_t planes = lattice_.planes();
    const std::size_t size = targets.size() / planes;
    LineNoise noise(lattice_);
    noise.draw(seed, stream);
    LineModes drawn(planes);
    std::vector<double> own_spectrum(planes);
    for (std::size_t row = 3 * index; row < 3 * index + 3; ++row) {
        parallel_ranges(planes, 256, [&](std::size_t first, std::size_t end) {
            LineModes precision;  // a column of S⁻¹
            for (std::size_t plane = first; plane < end; ++plane) {
                precision.assign(size, 0);
                precision[row] = 1;
                spectra.solve(plane, precision);
                std::complex<double> of_others = 0;
                for (std::size_t other = 0; other < size; ++other) {
                    if (other != row)
                        of_others += std::conj(precision[other]) * targets[plane * size + other];
                }
                const double variance = own_spectrum[plane] = 1 / precision[row].real();
                drawn[plane] = std::sqrt(variance) * noise.at(row % 3, plane) - variance * of_others;
            }
        });
        const LineModes added = correction(line, row % 3, drawn, own_spectrum);
        for (std::size_t plane = 0; plane < planes; ++plane)
            targets[plane * size + row] = drawn[plane] + added[plane];
    }
}

LineModes LineTargets::complete(std::span<const MeasuredLine> lines, const LineSpectra& spectra,
                                std::uint64_t seed) const {
    LineModes targets = draw_in_order(lines, spectra, seed);
    for (std::size_t pass = 1; pass <= redraws; ++pass) {
        for (std::size_t index = 0; index < lines.size(); ++index) {
            const auto is_faster = [&](const MeasuredLine& later) { return later.step < lines[index].step; };
            if (std::ranges::any_of(lines.subspan(index + 1), is_faster))
                draw_again(lines[index], index, spectra, seed, pass * lines.size() + index, targets);
        }
    }
    return targets;
}

}  // namespace spinwind::mann
