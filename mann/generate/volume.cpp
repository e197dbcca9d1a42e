#include "mann/generate/volume.hpp"

#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>

#include <cmath>
#include <cstring>
#include <numbers>
#include <set>

#include "mann/fft/rows.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::mann {
namespace {

struct Workspace {
    explicit Workspace(std::size_t cells) : covariances(cells), modes(cells), transposed(2 * padded(cells)) {}

    Tensors covariances, scratch;
    Modes modes;
    Floats transposed;
    Constraints::Scratch of_constraints;
};

/// Closes the gaps between rows of `width` floats that lie `pitch` apart.
void compact(float* floats, std::size_t rows, std::size_t width, std::size_t pitch) {
    for (std::size_t row = 1; row < rows && width < pitch; ++row)
        std::memmove(floats + row * width, floats + row * pitch, width * sizeof(float));
}

}  // namespace

VolumeGenerator::VolumeGenerator(const Model& model, const Grid& grid, const BoxOptions& options,
                                 std::vector<MeasuredLine> lines)
    : grid_(grid),
      lattice_(model, grid, options),
      pitch_((grid.points[1] * grid.points[2] + 1) / 2 * 2),
      amplitude_(static_cast<float>(std::sqrt(model.alpha_epsilon * std::pow(model.length_scale, 2.0 / 3) *
                                              lattice_.step[0] * lattice_.step[1] * lattice_.step[2]))),
      stencil_(model.gamma, lattice_, options.compensation),
      along_y_(Fft::columns_to_rows(lattice_.points[1], lattice_.points[2])),
      along_z_(Fft::columns_to_rows(lattice_.points[2], lattice_.points[1])),
      along_x_(lattice_.points[0], pitch_ / 2) {
    if (!lines.empty())
        constraints_.emplace(std::move(lines), lattice_, stencil_, grid.points[0], amplitude_);
}

void VolumeGenerator::generate(std::uint64_t seed, const std::array<float*, 3>& components) const {
    tbb::enumerable_thread_specific<Workspace> workspaces(lattice_.points[1] * lattice_.points[2]);
    const auto targets = constraints_ ? constraints_->targets(seed) : nullptr;
    const auto make_plane = [&](std::size_t plane) {
        auto& [covariances, scratch, modes, transposed, of_constraints] = workspaces.local();
        stencil_.fill(plane, covariances, scratch);
        draw_modes(covariances, seed, static_cast<std::uint32_t>(plane), modes);
        if (constraints_) constraints_->apply(plane, *targets, covariances, modes, of_constraints);
        for (std::size_t i = 0; i < 3; ++i)
            store_plane(plane, modes.components[i], transposed, components[i]);
    };
    // A plane gives the rows of +k1 and −k1, so two groups of rows are complete together.
    const std::size_t groups = along_x_.groups();
    parallel_for(groups / 2 + 1, [&](std::size_t group) {
        const std::set<std::size_t> pair{group, (groups - group) % groups};
        for (const std::size_t first : pair) {
            const std::size_t planes = (lattice_.planes() + groups - 1 - first) / groups;
            parallel_for(planes, [&](std::size_t step) { make_plane(first + step * groups); });
        }
        for (float* component : components) {
            for (const std::size_t complete : pair) along_x_.start(component, complete);
        }
    });
    for (float* component : components) {
        along_x_.finish(component);
        compact(component, grid_.points[0], grid_.points[1] * grid_.points[2], pitch_);
    }
}

void VolumeGenerator::store_plane(std::size_t plane, Floats& modes, Floats& scratch, float* component) const {
    along_y_(modes.data(), scratch.data());
    along_z_(scratch.data(), modes.data());
    compact(modes.data(), grid_.points[1], 2 * grid_.points[2], 2 * lattice_.points[2]);
    float* forwards = component + along_x_.row_of(plane) * pitch_;
    if (lattice_.is_real(plane)) {
        // Taking the real part is what makes the plane's modes Hermitian. It halves their variance.
        for (std::size_t i = 0; i < pitch_; ++i)
            forwards[i] = std::numbers::sqrt2_v<float> * amplitude_ * modes[2 * i];
    } else {
        pack_pairs(modes.data(), pitch_ / 2, amplitude_, forwards,
                   component + along_x_.row_of(lattice_.points[0] - plane) * pitch_);
    }
}

double generator_bytes(const Model& model, const Grid& grid, const BoxOptions& options, int threads) {
    constexpr double per_cell = 80;   // a thread's tensors and modes of one plane
    constexpr double per_plane = 48;  // twiddle factors, or the modes of a box that is one line
    const Lattice lattice(model, grid, options);
    const auto planes = static_cast<double>(lattice.points[0]);
    return 3 * sizeof(float) * planes * (point_count({1, grid.points[1], grid.points[2]}) + 1) +
           per_plane * planes + per_cell * threads * point_count(lattice.points) / planes +
           Stencil::bytes(lattice);
}

}  // namespace spinwind::mann
