#include "engine/simulate/wind/box_inspection.hpp"

#include <fmt/format.h>

#include <cmath>

#include "engine/core/gather.hpp"
#include "engine/core/work.hpp"
#include "engine/io/boxes/box_reader.hpp"
#include "engine/simulate/scenario/mann_keys.hpp"
#include "mann/box/mean_profile.hpp"
#include "mann/box/statistics.hpp"
#include "mann/model/spectra.hpp"

namespace spinwind {
namespace {

StoredBox open_box(const Setting& root) {
    if (root.has("points") != root.has("spacing_m"))
        throw InputError("--points and --spacing must be given together.");
    return {BoxSource{root["box"].text(), root["box"].results(), read_tool(root).value_or(LoadTool::hawc2)},
            root.has("points") ? std::optional(read_grid(root)) : std::nullopt, root.monitor()};
}

mann::BoxTurbulence turbulence_of(const StoredBox& stored, const mann::BoxMoments& moments,
                                  Monitor& monitor) {
    const auto& [mean, whole] = moments;
    if (stored.is_our_own()) return {whole, {}, {}};
    // A box of fluctuations has a mean far below their size.
    const bool has_mean_wind = stored.wind_speed() || std::hypot(mean[0], mean[1]) > std::sqrt(whole.uu);
    auto turbulence = mann::without_mean_profile(stored.box(), whole, has_mean_wind);
    if (const auto& other = turbulence.without_doubtful_profile) {
        monitor.warning(
            fmt::format("the mean wind changes over the cross-section, but the box is too short to separate "
                        "shear or veer from large-scale turbulence. The change is counted as turbulence. "
                        "Without it, σu, σv and σw are {:.4f}, {:.4f} and {:.4f} m/s.",
                        std::sqrt(other->uu), std::sqrt(other->vv), std::sqrt(other->ww)));
    }
    return turbulence;
}

std::vector<double> flattened(const std::vector<mann::Stresses>& rows) {
    std::vector<double> values;
    for (const auto& [uu, vv, ww, uw] : rows) values.insert(values.end(), {uu, vv, ww, uw});
    return values;
}

void add_box_facts(const mann::Grid& grid, const mann::BoxMoments& moments,
                   const mann::BoxTurbulence& turbulence, Dataset& dataset) {
    dataset.add_axis("axis", "", "axis of the box", std::vector<std::string>{"x", "y", "z"});
    dataset.add_axis("component", "", "component of the wind", std::vector<std::string>{"u", "v", "w"});
    dataset.add_axis("stress", "", "product of two components",
                     std::vector<std::string>{"uu", "vv", "ww", "uw"});
    dataset.add({"points",
                 {"axis"},
                 "1",
                 "points along the axis",
                 std::vector<std::int64_t>(grid.points.begin(), grid.points.end())});
    dataset.add({"spacing",
                 {"axis"},
                 "m",
                 "distance between the points",
                 std::vector(grid.spacing.begin(), grid.spacing.end())});
    dataset.add({"mean",
                 {"component"},
                 "m s-1",
                 "mean over the box",
                 std::vector(moments.mean.begin(), moments.mean.end())});
    dataset.add({"mean_profile_removed",
                 {"component"},
                 "1",
                 "1 if mean shear or veer is not counted as turbulence",
                 Flags(turbulence.without_profile.begin(), turbulence.without_profile.end())});
    dataset.add({"box_stress",
                 {"stress"},
                 "m2 s-2",
                 "variance or covariance in the box",
                 flattened({turbulence.stresses})});
}

}  // namespace

Dataset read_box(Settings settings, Monitor& monitor) {
    Dataset box;
    run_stoppable(monitor, 0,
                  [&] { box = open_box(Setting(settings, inspection_keys(), monitor)).to_dataset(); });
    return box;
}

Dataset inspect_box(Settings settings, Monitor& monitor, std::size_t threads) {
    return compute(monitor, threads, [&](Monitor& keeper) {
        const Setting root(settings, inspection_keys(), keeper);
        const StoredBox stored = open_box(root);
        mann::Model model = read_model(root, stored.model().value_or(mann::Model{}));
        const auto spectrum = mann::box_spectrum(stored.box());
        const auto moments = mann::box_moments(stored.box());
        const auto turbulence = turbulence_of(stored, moments, keeper);
        const mann::SpectraTable table(model.gamma);
        const bool is_scaled = !root.has("alpha_epsilon") && !stored.model();
        if (is_scaled) model.alpha_epsilon *= turbulence.stresses.uu / table.variances(model).uu;

        Dataset dataset = Dataset::of_results("box inspection", root["box"].text(), {});
        add_box_facts(stored.box().grid, moments, turbulence, dataset);
        if (const auto speed = stored.wind_speed(); speed && stored.is_aperiodic()) {
            dataset.add_number("usable_duration", "s",
                               "longest simulation that the file can drive in OpenFAST",
                               mann::usable_duration(stored.box().grid, *speed));
        }
        dataset.add_number("length_scale", "m", "L of the model", model.length_scale);
        dataset.add_number("gamma", "1", "gamma of the model", model.gamma);
        dataset.add_number("alpha_epsilon", "m4/3 s-2", "alpha-epsilon of the model", model.alpha_epsilon);
        dataset.add_number("scaled_to_box", "1",
                           "1 if alpha-epsilon was chosen to give the box's standard deviation of u",
                           is_scaled ? 1 : 0);
        dataset.add({"model_stress",
                     {"stress"},
                     "m2 s-2",
                     "variance or covariance in the model",
                     flattened({table.variances(model)})});

        const auto octaves = mann::bands(spectrum, 1, spectrum.densities.size() - 1, 2);
        const auto of_model = [&](const mann::Band& octave) {
            return octave.mean_of([&](double k1) { return table.spectra(model, k1); });
        };
        dataset.add_axis("wavenumber", "rad m-1", "centre of an octave",
                         gather(octaves, &mann::Band::wavenumber));
        dataset.add(
            {"modes", {"wavenumber"}, "1", "modes in the octave", gather(octaves, [](const auto& octave) {
                 return static_cast<std::int64_t>(octave.count);
             })});
        dataset.add({"box_spectrum",
                     {"wavenumber", "stress"},
                     "m3 s-2",
                     "two-sided spectrum of the box",
                     flattened(gather(octaves, &mann::Band::density))});
        dataset.add({"model_spectrum",
                     {"wavenumber", "stress"},
                     "m3 s-2",
                     "two-sided spectrum of the model",
                     flattened(gather(octaves, of_model))});
        return dataset;
    });
}

}  // namespace spinwind
