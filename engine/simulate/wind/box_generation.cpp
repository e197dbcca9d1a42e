#include "engine/simulate/wind/box_generation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/machine.hpp"
#include "engine/core/words.hpp"
#include "engine/core/work.hpp"
#include "engine/io/boxes/box_dataset.hpp"
#include "engine/io/boxes/box_reader.hpp"
#include "engine/simulate/scenario/mann_keys.hpp"
#include "mann/generate/coverage.hpp"
#include "mann/generate/lattice.hpp"
#include "mann/generate/volume.hpp"
#include "mann/model/spectra.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

double number_or_zero(const Setting& root, const char* key) {
    return root.has(key) ? root[key].number() : 0;
}

/// The monitor gets them too.
std::vector<std::string> coverage_warnings(const BoxRequest& request, Monitor& outer) {
    WarningKeeper monitor(outer);
    const mann::Grid& grid = request.grid;
    const auto percentages = [](const mann::Stresses& s) {
        return fmt::format("{:.0f} % of u's variance, {:.0f} % of v's and {:.0f} % of w's", 100 * s.uu,
                           100 * s.vv, 100 * s.ww);
    };
    const auto [model, kept, unresolved, too_wide] = mann::coverage(request.model, grid, request.options);
    const double length = request.model.length_scale;
    if (std::min({kept.uu, kept.vv, kept.ww}) < 0.9) {
        monitor.warning(fmt::format("the grid is too short or too coarse for L = {:g} m: it loses {}.",
                                    length, percentages({1 - kept.uu, 1 - kept.vv, 1 - kept.ww})));
    } else {
        monitor.note(fmt::format("The grid holds {}.", percentages(kept)));
    }
    bool is_coarse = false;
    bool is_narrow = false;
    for (const std::size_t axis : {1, 2}) {
        if (grid.points[axis] == 1) continue;
        is_coarse |= grid.spacing[axis] > length;
        is_narrow |= static_cast<double>(grid.points[axis]) * grid.spacing[axis] < 2 * length;
    }
    if (is_coarse && request.options.compensation) {
        monitor.warning(fmt::format(
            "the cross-section is too coarse for L = {:g} m: it loses {}, which compensation puts "
            "back point by point.",
            length, percentages(unresolved)));
    }
    if (is_narrow && std::max({too_wide.uu, too_wide.vv, too_wide.ww}) > 0.05) {
        monitor.warning(fmt::format(
            "the cross-section is too small for L = {:g} m: it loses the lateral structure of {}, "
            "which then moves all of it as one.",
            length, percentages(too_wide)));
    }
    return monitor.warnings();
}

}  // namespace

mann::BtsFrame read_bts_frame(const Setting& root) {
    mann::BtsFrame frame;
    frame.wind_speed = number_or_zero(root, "wind_speed_m_s");
    frame.hub_height = number_or_zero(root, "hub_height_m");
    frame.shear_exponent = root["shear_exponent"].number();
    return frame;
}

BoxRequest read_box_request(Settings settings, Monitor& monitor) {
    const Setting root(settings, generation_keys(), monitor);
    BoxRequest request{read_model(root, {}), read_grid(root), {}, root["seed"].integer(), {}};
    request.frame = read_bts_frame(root);
    request.options.compensation = root["compensation"].flag();
    request.options.sigma_u = number_or_zero(root, "turbulence_intensity") * request.frame.wind_speed;
    if (root.has("turbulence_intensity") && (!root.has("wind_speed_m_s") || root.has("alpha_epsilon")))
        throw InputError(
            "--turbulence-intensity needs --wind-speed, and takes the place of --alpha-epsilon.");

    const auto aperiodic = root["aperiodic"];
    for (const char letter : lowercase(aperiodic.text())) {
        const auto axis = std::string_view("xyz").find(letter);
        if (axis == std::string_view::npos)
            throw InputError(aperiodic.where(),
                             in_quotes(aperiodic.text()) + " must be letters of xyz, as in yz.");
        request.options.periodic.at(axis) = false;
    }
    request.frame.periodic = request.options.periodic[0];
    try {
        mann::validate(request.model, request.grid);
    } catch (const std::invalid_argument& error) {
        throw InputError({"--points and --spacing"}, error.what());
    }
    require_memory(
        mann::generator_bytes(request.model, request.grid, request.options, mann::threads_in_use()),
        fmt::format("A box of {} points", points_text(request.grid)), "Use fewer points.");
    return request;
}

BoxMaker::BoxMaker(const BoxRequest& request, Monitor& monitor)
    : request_(request),
      warnings_(coverage_warnings(request, monitor)),
      generator_(request.model, request.grid, request.options) {}

Dataset BoxMaker::generate(std::uint64_t seed) {
    mann::check_stop();
    Dataset box = box_dataset(generator_.generate(seed), request_.model, request_.options, seed);
    box.owner = generator_.keep_box();
    add_warnings(warnings_, box);
    return box;
}

}  // namespace spinwind
