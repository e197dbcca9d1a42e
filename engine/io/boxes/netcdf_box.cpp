#include "engine/io/boxes/netcdf_box.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "engine/core/error.hpp"
#include "engine/core/words.hpp"
#include "engine/io/hdf5/hdf5.hpp"
#include "engine/io/table/units.hpp"
#include "mann/model/spectra.hpp"

namespace spinwind {
namespace {

using Array = ForeignNetcdf::Array;

const Array* array_named(const ForeignNetcdf& file, const std::string& name) {
    const auto found = std::ranges::find(file.arrays(), name, &Array::name);
    return found == file.arrays().end() ? nullptr : &*found;
}

double spacing_along(const ForeignNetcdf& file, const std::string& axis, const Location& where) {
    const Array* array = array_named(file, axis);
    const auto positions = array != nullptr && array->dimensions == std::vector{axis} ? file.numbers(*array)
                                                                                      : std::vector<double>{};
    if (positions.size() == 1) return 0;
    const double step = positions.empty() ? 0
                                          : (positions.back() - positions.front()) /
                                                static_cast<double>(positions.size() - 1);
    const auto is_uneven = [step](double one, double next) {
        return !(std::abs(next - one - step) <= 0.01 * step);
    };
    if (step > 0 && std::ranges::adjacent_find(positions, is_uneven) == positions.end()) return step;
    throw InputError(where,
                     fmt::format("the file must give the positions along {}, and they must rise in equal "
                                 "steps. Save the box with its coordinates.",
                                 axis));
}

std::optional<mann::Model> hipersim_model(const Array& wind) {
    try {
        const mann::Model model{wind.numbers.at("L"), wind.numbers.at("Gamma"),
                                wind.numbers.at("alphaepsilon")};
        mann::validate(model);
        return model;
    } catch (const std::logic_error&) {  // a field that hipersim only converted has none
        return std::nullopt;
    }
}

void check_plain(const Array& wind, const Location& where) {
    if (wind.numbers.contains("scale_factor") || wind.numbers.contains("add_offset"))
        throw InputError(where,
                         in_quotes(wind.name) + " is packed with a scale factor. Save it as plain numbers.");
    if (const auto unit = unit_spelled(Dimension::speed, wind.units); unit && unit->converts())
        throw InputError(
            where, fmt::format("{} is in {}. Save it in m/s.", in_quotes(wind.name), in_quotes(wind.units)));
}

}  // namespace

NetcdfBox read_netcdf_box(const std::filesystem::path& path) {
    const Location where{path.string()};
    const ForeignNetcdf file(path);
    const std::vector<std::string> axes{"x", "y", "z"};
    const auto stacked =
        std::ranges::find(file.arrays(), std::vector<std::string>{"uvw", "x", "y", "z"}, &Array::dimensions);
    const bool is_stacked = stacked != file.arrays().end() && stacked->shape[0] == 3;
    const Array* labels = is_stacked ? array_named(file, "uvw") : nullptr;
    const auto order = labels != nullptr ? file.texts(*labels) : std::vector<std::string>{};
    NetcdfBox box;
    for (std::size_t i = 0; i < 3; ++i) {
        const std::string name(1, "uvw"[i]);
        const Array* wind = is_stacked ? &*stacked : array_named(file, name);
        const std::size_t slice = order.empty() ? i : std::ranges::find(order, name) - order.begin();
        if (wind == nullptr || (!is_stacked && wind->dimensions != axes) || slice > 2) {
            throw InputError(
                where,
                "the file holds no box. A box is u, v and w over the dimensions x, y and z, in that "
                "order, or one array over uvw, x, y and z as hipersim writes it. It needs its positions "
                "along x, y and z as coordinates.");
        }
        check_plain(*wind, where);
        box.components[i] = file.floats(*wind, is_stacked ? std::optional(slice) : std::nullopt);
        const auto shape = std::span(wind->shape).last(3);
        if (i > 0 && !std::ranges::equal(shape, box.grid.points))
            throw InputError(where, "u, v and w have different sizes. The file is damaged.");
        std::ranges::copy(shape, box.grid.points.begin());
    }
    for (std::size_t axis = 0; axis < 3; ++axis)
        box.grid.spacing[axis] = spacing_along(file, axes[axis], where);
    if (is_stacked) box.model = hipersim_model(*stacked);
    return box;
}

}  // namespace spinwind
