#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <spinwind/mann.hpp>
#include <vector>

#include "mann/generate/line.hpp"
#include "mann/generate/volume.hpp"

namespace spinwind::mann {

/// A line of the grid along x, by its indices along y and z.
using GridLine = std::array<std::size_t, 2>;

/// What a box must meet, beyond the options of the installed header.
struct BoxConditions {
    /// If set, `sigma_u` is the standard deviation along this line, and not that of the whole box.
    std::optional<GridLine> scaled_line;
    /// In the order that LineTargets needs. A box that has any cannot be scaled.
    std::vector<MeasuredLine> measured_lines;
};

/// The work of a Generator, whose functions these are.
class BoxSampler {
public:
    BoxSampler(const Model& model, const Grid& grid, const BoxOptions& options,
               BoxConditions conditions = {});

    [[nodiscard]] Box generate(std::uint64_t seed);
    [[nodiscard]] std::shared_ptr<const void> keep_box() const { return memory_; }

    /// Null for free boxes.
    [[nodiscard]] const Constraints* constraints() const {
        return volume_ ? volume_->constraints() : nullptr;
    }

private:
    using Memory = std::array<std::shared_ptr<float>, 3>;

    void take_new_memory();
    [[nodiscard]] double scaled_deviation(const Box& box) const;

    Model model_;
    Grid grid_;
    double sigma_u_;
    std::optional<GridLine> scaled_line_;
    std::optional<LineGenerator> line_;
    std::optional<VolumeGenerator> volume_;
    std::shared_ptr<Memory> memory_;
};

/// One component along a line, in the order that it reaches the rotor.
[[nodiscard]] std::vector<float> values_along(const Box& box, GridLine line, std::size_t component);

}  // namespace spinwind::mann
