#include <algorithm>
#include <cmath>
#include <new>
#include <optional>
#include <spinwind/mann.hpp>
#include <stdexcept>

#include "mann/box/statistics.hpp"
#include "mann/generate/line.hpp"
#include "mann/generate/volume.hpp"
#include "mann/model/spectra.hpp"
#include "mann/simd/pages.hpp"

namespace spinwind::mann {

namespace {

struct BoxMemory {
    explicit BoxMemory(std::size_t floats) {
        for (auto& component : components) component = allocate_pages(floats);
    }

    std::array<std::shared_ptr<float>, 3> components;
};

}  // namespace

struct Generator::State {
    Model model;
    Grid grid;
    double sigma_u = 0;
    std::optional<LineGenerator> line;
    std::optional<VolumeGenerator> volume;
    std::size_t floats = 0;  ///< Of each component.
    std::shared_ptr<BoxMemory> memory;
};

Generator::Generator(const Model& model, const Grid& grid, const BoxOptions& options)
    : state_(std::make_unique<State>()) {
    validate(model, grid);
    if (!std::isfinite(options.sigma_u) || options.sigma_u < 0)
        throw std::invalid_argument("sigma_u must be finite and not negative.");
    state_->model = model;
    state_->grid = grid;
    state_->sigma_u = options.sigma_u;
    state_->floats = grid.points[0];
    if (grid.points[1] * grid.points[2] == 1 && options.compensation) {
        const SpectraTable table(model.gamma);
        state_->line.emplace(Lattice(model, grid, options).points[0], grid.spacing[0],
                             [&](double k1) { return table.spectra(model, k1); });
    } else {
        state_->floats = state_->volume.emplace(model, grid, options).floats();
    }
    state_->memory = std::make_shared<BoxMemory>(state_->floats);
}

Generator::Generator(Generator&& other) noexcept = default;
Generator& Generator::operator=(Generator&& other) noexcept = default;
Generator::~Generator() = default;

Box Generator::generate(std::uint64_t seed) {
    if (state_->memory.use_count() > 1) state_->memory = std::make_shared<BoxMemory>(state_->floats);
    const auto& [model, grid, sigma_u, line, volume, floats, memory] = *state_;
    const auto& owners = memory->components;
    const std::array components{owners[0].get(), owners[1].get(), owners[2].get()};
    const std::size_t count = grid.points[0] * grid.points[1] * grid.points[2];
    if (volume) volume->generate(seed, components);
    if (line) {
        const auto values = line->generate(seed);
        for (std::size_t i = 0; i < 3; ++i) std::copy_n(values[i].begin(), count, components[i]);
    }
    Box box{grid,
            {{{components[0], count}, {components[1], count}, {components[2], count}}},
            model.alpha_epsilon};
    if (sigma_u > 0) {
        const double scale = sigma_u / std::sqrt(box_moments(box).stresses.uu);
        for (float* component : components) {
            for (float& value : std::span(component, count)) value *= static_cast<float>(scale);
        }
        box.alpha_epsilon *= scale * scale;
    }
    return box;
}

std::shared_ptr<const void> Generator::keep_box() const {
    return state_->memory;
}

}  // namespace spinwind::mann
