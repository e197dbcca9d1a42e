#include "mann/box/sampler.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "mann/box/statistics.hpp"
#include "mann/model/spectra.hpp"
#include "mann/simd/pages.hpp"

namespace spinwind::mann {

BoxSampler::BoxSampler(const Model& model, const Grid& grid, const BoxOptions& options,
                       BoxConditions conditions)
    : model_(model), grid_(grid), sigma_u_(options.sigma_u), scaled_line_(conditions.scaled_line) {
    validate(model, grid);
    if (!std::isfinite(options.sigma_u) || options.sigma_u < 0)
        throw std::invalid_argument("sigma_u must be finite and not negative.");
    const std::size_t lines = grid.points[1] * grid.points[2];
    if (const std::size_t measured = conditions.measured_lines.size();
        measured >= lines || (measured > 0 && options.sigma_u > 0))
        throw std::invalid_argument(
            "a box with measured lines also needs unconstrained lines, and cannot be scaled.");
    if (lines == 1 && options.compensation) {
        const SpectraTable table(model.gamma);
        line_.emplace(Lattice(model, grid, options).points[0], grid.spacing[0],
                      [&](double k1) { return table.spectra(model, k1); });
    } else {
        volume_.emplace(model, grid, options, std::move(conditions.measured_lines));
    }
    take_new_memory();
}

void BoxSampler::take_new_memory() {
    const auto memory = std::make_shared<Memory>();
    for (auto& component : *memory) component = allocate_pages(volume_ ? volume_->floats() : grid_.points[0]);
    memory_ = memory;
}

double BoxSampler::scaled_deviation(const Box& box) const {
    if (!scaled_line_) return std::sqrt(box_moments(box).stresses.uu);
    const std::vector<float> u = values_along(box, *scaled_line_, 0);
    return std::sqrt(box_moments({{{u.size(), 1, 1}, grid_.spacing}, {u, u, u}}).stresses.uu);
}

Box BoxSampler::generate(std::uint64_t seed) {
    if (memory_.use_count() > 1) take_new_memory();
    const std::array components{(*memory_)[0].get(), (*memory_)[1].get(), (*memory_)[2].get()};
    const std::size_t count = grid_.points[0] * grid_.points[1] * grid_.points[2];
    if (volume_) volume_->generate(seed, components);
    if (line_) {
        const auto values = line_->generate(seed);
        for (std::size_t i = 0; i < 3; ++i) std::copy_n(values[i].begin(), count, components[i]);
    }
    Box box{grid_,
            {{{components[0], count}, {components[1], count}, {components[2], count}}},
            model_.alpha_epsilon};
    if (sigma_u_ > 0) {
        const double scale = sigma_u_ / scaled_deviation(box);
        for (float* component : components) {
            for (float& value : std::span(component, count)) value *= static_cast<float>(scale);
        }
        box.alpha_epsilon *= scale * scale;
    }
    return box;
}

std::vector<float> values_along(const Box& box, GridLine line, std::size_t component) {
    const auto [nx, ny, nz] = box.grid.points;
    std::vector<float> values;
    values.reserve(nx);
    for (std::size_t x = nx; x-- > 0;)
        values.push_back(box.components[component][(x * ny + line[0]) * nz + line[1]]);
    return values;
}

}  // namespace spinwind::mann
