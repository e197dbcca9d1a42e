#include <fmt/format.h>

#include <cmath>
#include <memory>
#include <nlohmann/json.hpp>

#include "engine/core/machine.hpp"
#include "engine/core/terminal.hpp"
#include "engine/io/boxes/box_files.hpp"
#include "mann/box/mean_profile.hpp"
#include "mann/box/statistics.hpp"
#include "mann/model/spectra.hpp"
#include "tools/spinwind/mann.hpp"

namespace spinwind {
namespace {

using Json = nlohmann::ordered_json;

struct InspectOptions {
    std::string prefix;
    mann::Model model{0, -1, 0};  ///< These values stand for options that were not given.
    mann::Grid grid;
    std::uint64_t threads = 0;
    bool json = false;
};

struct Inspection {
    mann::BoxMoments moments;
    mann::BoxTurbulence turbulence;
    std::vector<mann::Band> octaves;
    mann::Model model;
    bool is_scaled_to_box;
    mann::Stresses model_stresses;
    std::vector<mann::Stresses> model_octaves;
};

Inspection inspect(const StoredBox& stored, const mann::Model& given) {
    const auto spectrum = mann::box_spectrum(stored.box());
    Inspection found{};
    found.moments = mann::box_moments(stored.box());
    found.octaves = mann::bands(spectrum, 1, spectrum.densities.size() - 1, 2);
    auto& model = found.model = stored.model().value_or(mann::Model{});
    if (given.length_scale > 0) model.length_scale = given.length_scale;
    if (given.gamma >= 0) model.gamma = given.gamma;
    if (given.alpha_epsilon > 0) model.alpha_epsilon = given.alpha_epsilon;
    // A box of fluctuations has a mean far below their size.
    const auto& [mean, whole] = found.moments;
    const bool has_mean_wind = stored.has_mean_wind() || std::hypot(mean[0], mean[1]) > std::sqrt(whole.uu);
    const bool is_our_own = stored.model().has_value();  // and so holds nothing but turbulence
    found.turbulence = is_our_own ? mann::BoxTurbulence{whole, {}, {}}
                                  : mann::without_mean_profile(stored.box(), whole, has_mean_wind);
    if (const auto& other = found.turbulence.without_doubtful_profile) {
        warn(
            fmt::format("the mean wind changes over the cross-section, but the box is too short to tell "
                        "shear or veer from long waves "
                        "of turbulence. The change is counted as turbulence. Without it, σu, σv and σw are "
                        "{:.4f}, {:.4f} and {:.4f} m/s.",
                        std::sqrt(other->uu), std::sqrt(other->vv), std::sqrt(other->ww)));
    }

    const mann::SpectraTable table(model.gamma);
    found.is_scaled_to_box = given.alpha_epsilon == 0 && !stored.model();
    if (found.is_scaled_to_box)
        model.alpha_epsilon *= found.turbulence.stresses.uu / table.variances(model).uu;
    found.model_stresses = table.variances(model);
    for (const auto& octave : found.octaves)
        found.model_octaves.push_back(octave.mean_of([&](double k1) { return table.spectra(model, k1); }));
    return found;
}

Json stresses_json(const mann::Stresses& s) {
    return {{"sigma", {std::sqrt(s.uu), std::sqrt(s.vv), std::sqrt(s.ww)}},
            {"variance", {s.uu, s.vv, s.ww}},
            {"uw", s.uw}};
}

void print_json(const mann::Grid& grid, const Inspection& found) {
    const auto densities = [](const mann::Stresses& s) {
        return Json{{"uu", s.uu}, {"vv", s.vv}, {"ww", s.ww}, {"uw", s.uw}};
    };
    Json json = stresses_json(found.turbulence.stresses);
    json["mean"] = found.moments.mean;
    json["mean_profile_removed"] = found.turbulence.without_profile;
    json["points"] = grid.points;
    json["spacing_m"] = grid.spacing;
    json["model"] = {{"length_scale_m", found.model.length_scale},
                     {"gamma", found.model.gamma},
                     {"alpha_epsilon", found.model.alpha_epsilon},
                     {"scaled_to_box", found.is_scaled_to_box}};
    json["model"].update(stresses_json(found.model_stresses));
    for (std::size_t i = 0; i < found.octaves.size(); ++i) {
        json["spectra"].push_back({{"k1_rad_m", found.octaves[i].wavenumber()},
                                   {"modes", found.octaves[i].count},
                                   {"box", densities(found.octaves[i].density)},
                                   {"model", densities(found.model_octaves[i])}});
    }
    fmt::print("{}\n", json.dump(2));
}

void print_text(const mann::Grid& grid, const Inspection& found) {
    const auto& model = found.model;
    fmt::print("Box    {} points at {:g} m\nModel  L {:g} m, gamma {:g}, alpha-epsilon {:.4g}{}\n\n",
               fmt::join(grid.points, "×"), fmt::join(grid.spacing, "×"), model.length_scale, model.gamma,
               model.alpha_epsilon, found.is_scaled_to_box ? " (chosen to give the box's σu)" : "");
    fmt::print("{:6}{:>10}{:>10}{:>10}{:>11}{:>11}{:>11}{:>11}\n", "", "σu, m/s", "σv", "σw", "uu, m²/s²",
               "vv", "ww", "uw");
    for (const auto& [name, s] :
         {std::pair("box", found.turbulence.stresses), std::pair("model", found.model_stresses)}) {
        fmt::print("{:6}{:10.4f}{:10.4f}{:10.4f}{:11.4f}{:11.4f}{:11.4f}{:11.4f}\n", name, std::sqrt(s.uu),
                   std::sqrt(s.vv), std::sqrt(s.ww), s.uu, s.vv, s.ww, s.uw);
    }
    std::string profiled;
    for (std::size_t i = 0; i < 3; ++i)
        profiled.append(found.turbulence.without_profile[i] ? 1 : 0, "uvw"[i]);
    if (!profiled.empty())
        fmt::print(
            "\nMean shear and veer are not counted as turbulence. The mean profile was removed from {}.\n",
            fmt::join(profiled, ", "));
    fmt::print("\nTwo-sided spectra by octave in m³/s², each with the model's beside it\n{:>10}",
               "k1, rad/m");
    for (const char* name : {"uu", "vv", "ww", "uw"}) fmt::print("{:>12}{:>10}", name, "model");
    for (std::size_t i = 0; i < found.octaves.size(); ++i) {
        fmt::print("\n{:10.4g}", found.octaves[i].wavenumber());
        using mann::Stresses;
        for (const auto entry : {&Stresses::uu, &Stresses::vv, &Stresses::ww, &Stresses::uw})
            fmt::print("{:12.3g}{:10.3g}", found.octaves[i].density.*entry, found.model_octaves[i].*entry);
    }
    fmt::print("\n");
}

void run(const InspectOptions& options) {
    const bool has_grid = options.grid.points[0] > 0;
    if (has_grid != (options.grid.spacing[0] > 0))
        throw InputError("--points and --spacing go together. Give both.");
    const ThreadLimit limit(options.threads);
    const StoredBox stored(options.prefix, has_grid ? std::optional(options.grid) : std::nullopt);
    (options.json ? print_json : print_text)(stored.box().grid, inspect(stored, options.model));
}

}  // namespace

void add_mann_inspect(Command mann) {
    auto options = std::make_shared<InspectOptions>();
    const auto command = mann.subcommand("inspect", "Variances and spectra of a box, beside the model's");
    command.text({"prefix", "PREFIX", "Of a HAWC2, .bts or HDF5 box, or one of its files", true},
                 options->prefix);
    add_grid_options(command, options->grid, false);
    add_model_options(command, options->model, "Default: what gives the box's deviation of u");
    command.threads(options->threads);
    command.flag("--json", "Print JSON", options->json);
    command.example("spinwind mann inspect out/box --points 8192 32 32 --spacing 1 4 4");
    command.action([options] { run(*options); });
}

}  // namespace spinwind
