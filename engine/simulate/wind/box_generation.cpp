#include "engine/simulate/wind/box_generation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/words.hpp"
#include "engine/core/work.hpp"
#include "engine/io/boxes/box_dataset.hpp"
#include "engine/simulate/wind/line_checks.hpp"
#include "mann/generate/coverage.hpp"
#include "mann/model/spectra.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

void warn_of_coverage(const BoxRequest& request, Monitor& monitor) {
    const mann::Grid& grid = request.grid;
    const auto percentages = [](const mann::Stresses& s) {
        return fmt::format("{:.0f} % of the variance of u, {:.0f} % of v and {:.0f} % of w", 100 * s.uu,
                           100 * s.vv, 100 * s.ww);
    };
    const auto [model, kept, unresolved, too_wide] = mann::coverage(request.model, grid, request.options);
    const double length = request.model.length_scale;
    if (std::min({kept.uu, kept.vv, kept.ww}) < 0.9) {
        monitor.warning(
            fmt::format("the grid is too short or too coarse for L = {:g} m: it loses {}. Use a longer box "
                        "or a finer spacing.",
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
            "the cross-section is too coarse for L = {:g} m: it loses {}. Compensation restores this "
            "variance at each point, but not its spatial structure. Use a finer spacing in y and z.",
            length, percentages(unresolved)));
    }
    if (is_narrow && std::max({too_wide.uu, too_wide.vv, too_wide.ww}) > 0.05) {
        monitor.warning(fmt::format(
            "the cross-section is too small for L = {:g} m: it loses the lateral structure of {}. This part "
            "of the turbulence moves the whole cross-section together. Use a wider and higher grid.",
            length, percentages(too_wide)));
    }
}

/// A later save takes them as its defaults.
void add_frame_attributes(const mann::RotorFrame& frame, Dataset& box) {
    if (frame.wind_speed > 0) box.attributes["wind_speed_m_s"] = frame.wind_speed;
    if (frame.hub_height > 0) box.attributes["hub_height_m"] = frame.hub_height;
    if (frame.stated_bottom) box.attributes["bottom_height_m"] = *frame.stated_bottom;
}

}  // namespace

BoxMaker::BoxMaker(BoxRequest request, Monitor& monitor)
    : request_(std::move(request)),
      sampler_(request_.model, request_.grid, request_.options,
               {request_.scaled_line, std::move(request_.measured.lines)}) {
    WarningKeeper keeper(monitor);
    warn_of_coverage(request_, keeper);
    if (const auto* constraints = sampler_.constraints())
        warn_of_unlikely_lines(*constraints, request_.measured.names, request_.model, keeper);
    request_.warnings.insert(request_.warnings.end(), keeper.warnings().begin(), keeper.warnings().end());
}

Dataset BoxMaker::generate(std::uint64_t seed, Monitor& monitor) {
    mann::check_stop();
    const mann::Box values = sampler_.generate(seed);
    Dataset box = box_dataset(values, request_.model, request_.options, seed);
    box.owner = sampler_.keep_box();
    add_frame_attributes(request_.frame, box);
    WarningKeeper keeper(monitor);
    if (const auto* constraints = sampler_.constraints()) {
        warn_of_missed_lines(values, *constraints, request_.measured.names, keeper);
        box.attributes["constraints"] = valid_utf8(joined(request_.measured.notes, "\n"));
    }
    std::vector<std::string> warnings = request_.warnings;
    warnings.insert(warnings.end(), keeper.warnings().begin(), keeper.warnings().end());
    add_warnings(warnings, box);
    return box;
}

}  // namespace spinwind
