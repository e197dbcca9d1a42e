#include "engine/validate/line_spectra.hpp"

#include <bit>
#include <cmath>

#include "engine/core/angle.hpp"
#include "engine/core/error.hpp"

namespace spinwind::validate {
namespace {

struct LineModes {
    std::vector<double> real, imaginary;
};

/// All lines at once, by decimation in frequency. A mode's place is its number with the bits reversed.
LineModes transform_lines(std::span<const float> values, std::size_t points) {
    const std::size_t lines = values.size() / points;
    std::vector<double> real(values.begin(), values.end());
    std::vector<double> imaginary(values.size());
    for (std::size_t half = points / 2; half > 0; half /= 2) {
        for (std::size_t step = 0; step < half; ++step) {
            const double angle = -pi * static_cast<double>(step) / static_cast<double>(half);
            const double cosine = std::cos(angle);
            const double sine = std::sin(angle);
            for (std::size_t point = step; point < points; point += 2 * half) {
                for (std::size_t low = point * lines; low < (point + 1) * lines; ++low) {
                    const std::size_t high = low + half * lines;
                    const double x = real[low] - real[high];
                    const double y = imaginary[low] - imaginary[high];
                    real[low] += real[high];
                    imaginary[low] += imaginary[high];
                    real[high] = x * cosine - y * sine;
                    imaginary[high] = x * sine + y * cosine;
                }
            }
        }
    }
    return {std::move(real), std::move(imaginary)};
}

std::size_t place_of_mode(std::size_t mode, std::size_t points) {
    std::size_t place = 0;
    for (std::size_t bit = 1; bit < points; bit *= 2) place = 2 * place + ((mode & bit) != 0 ? 1 : 0);
    return place;
}

}  // namespace

std::vector<mann::Stresses> line_spectra(const mann::Box& box) {
    const std::size_t points = box.grid.points[0];
    const std::size_t lines = box.grid.points[1] * box.grid.points[2];
    ensure(std::has_single_bit(points), "the length of the lines is a power of two");
    const LineModes u = transform_lines(box.components[0], points);
    const LineModes v = transform_lines(box.components[1], points);
    const LineModes w = transform_lines(box.components[2], points);
    const double scale = box.grid.spacing[0] / (2 * pi * static_cast<double>(points * lines));
    std::vector<mann::Stresses> spectra;
    for (std::size_t mode = 0; mode < points / 2; ++mode) {
        const std::size_t first = place_of_mode(mode, points) * lines;
        const auto density = [&](const LineModes& one, const LineModes& other) {
            double sum = 0;
            for (std::size_t i = first; i < first + lines; ++i)
                sum += one.real[i] * other.real[i] + one.imaginary[i] * other.imaginary[i];
            return scale * sum;
        };
        spectra.push_back({density(u, u), density(v, v), density(w, w), density(u, w)});
    }
    return spectra;
}

}  // namespace spinwind::validate
