#include "engine/io/boxes/box_dataset.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "engine/core/version.hpp"

namespace spinwind {

Dataset box_dataset(const mann::Box& box) {
    Dataset dataset;
    constexpr std::array directions{"downwind", "to the left, seen from upwind", "upwards"};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::string name(1, "xyz"[axis]);
        std::vector<double> positions(box.grid.points[axis]);
        for (std::size_t i = 0; i < positions.size(); ++i)
            positions[i] = static_cast<double>(i) * box.grid.spacing[axis];
        dataset.add_axis(name, "m", fmt::format("distance {}", directions[axis]), positions);
        dataset.attributes["spacing_" + name + "_m"] = box.grid.spacing[axis];
    }
    for (std::size_t i = 0; i < 3; ++i) {
        dataset.add({std::string(1, "uvw"[i]),
                     {"x", "y", "z"},
                     "m s-1",
                     fmt::format("simulated wind fluctuation {}", directions[i]),
                     box.components[i]});
    }
    dataset.attributes.insert({{"format_version", format_version}, {"kind", "box"}});
    return dataset;
}

Dataset box_dataset(const mann::Box& box, const mann::Model& model, const mann::BoxOptions& options,
                    std::uint64_t seed) {
    Dataset dataset = box_dataset(box);
    std::string aperiodic;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (!options.periodic[axis]) aperiodic += "xyz"[axis];
    }
    dataset.attributes.insert({{"program_version", program_version()},
                               {"seed", seed},
                               {"length_scale_m", model.length_scale},
                               {"gamma", model.gamma},
                               {"alpha_epsilon", box.alpha_epsilon},
                               {"compensation", std::int64_t{options.compensation ? 1 : 0}},
                               {"aperiodic", aperiodic}});
    return dataset;
}

mann::Box box_in(const Dataset& dataset) {
    const std::vector<std::string> axes{"x", "y", "z"};
    mann::Box box;
    for (std::size_t i = 0; i < 3; ++i) {
        const Variable& variable = dataset.at(std::string(1, "uvw"[i]));
        if (const auto* values = std::get_if<std::vector<float>>(&variable.values))
            box.components[i] = *values;
        if (const auto* view = std::get_if<std::span<const float>>(&variable.values))
            box.components[i] = *view;
        if (variable.dimensions != axes || box.components[i].empty())
            throw std::out_of_range("u, v and w are not one box");
        box.grid.points[i] = dataset.shape(axes)[i];
        box.grid.spacing[i] = dataset.attribute_number("spacing_" + axes[i] + "_m");
    }
    return box;
}

bool has_model(const Dataset& dataset) {
    return std::ranges::all_of(std::array{"length_scale_m", "gamma", "alpha_epsilon", "seed"},
                               [&dataset](const char* name) { return dataset.attributes.contains(name); });
}

mann::Model model_in(const Dataset& dataset) {
    return {dataset.attribute_number("length_scale_m"), dataset.attribute_number("gamma"),
            dataset.attribute_number("alpha_epsilon")};
}

}  // namespace spinwind
