#include <fmt/format.h>

#include <cmath>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/report/terminal/printout.hpp"

namespace spinwind::report {
namespace {

/// `stresses` are uu, vv, ww and uw.
void add_stresses(const std::vector<double>& stresses, Json& json) {
    const std::vector variances{stresses.at(0), stresses.at(1), stresses.at(2)};
    json.add("sigma", Json::numbers(gather(variances, [](double variance) { return std::sqrt(variance); })));
    json.add("variance", Json::numbers(variances)).add("uw", stresses.at(3));
}

Json model_json(const Dataset& results) {
    return Json()
        .add("length_scale_m", results.number("length_scale"))
        .add("gamma", results.number("gamma"))
        .add("alpha_epsilon", results.number("alpha_epsilon"));
}

Json whole_number(double value) {
    return {static_cast<std::uint64_t>(value)};
}

Json inspection_json(const Dataset& results) {
    Json json;
    add_stresses(results.numbers("box_stress"), json);
    json.add("mean", Json::numbers(results.numbers("mean")));
    json.add("mean_profile_removed", Json{gather(results.numbers("mean_profile_removed"),
                                                 [](double flag) { return Json{flag != 0}; })});
    json.add("points", Json{gather(results.numbers("points"), whole_number)});
    json.add("spacing_m", Json::numbers(results.numbers("spacing")));
    if (results.has("usable_duration")) json.add("usable_duration_s", results.number("usable_duration"));
    Json model = model_json(results).add("scaled_to_box", Json{results.number("scaled_to_box") != 0});
    add_stresses(results.numbers("model_stress"), model);
    json.add("model", model);

    Json spectra{Json::List{}};
    const auto wavenumbers = results.numbers("wavenumber");
    for (std::size_t octave = 0; octave < wavenumbers.size(); ++octave) {
        const auto densities = [&](const char* variable) {
            Json by_stress;
            for (std::size_t i = 0; i < 4; ++i)
                by_stress.add(results.texts("stress").at(i), results.slice(variable, octave).at(i));
            return by_stress;
        };
        spectra.append(Json()
                           .add("k1_rad_m", wavenumbers[octave])
                           .add("modes", whole_number(results.numbers("modes").at(octave)))
                           .add("box", densities("box_spectrum"))
                           .add("model", densities("model_spectrum")));
    }
    return json.add("spectra", spectra);
}

std::string spectra_text(const Dataset& results) {
    std::string text = fmt::format(
        "\nTwo-sided spectra by octave in m³/s², for the box and for the model\n"
        "{:>10}",
        "k1, rad/m");
    for (const auto& name : results.texts("stress")) text += fmt::format("{:>12}{:>10}", name, "model");
    const auto wavenumbers = results.numbers("wavenumber");
    for (std::size_t octave = 0; octave < wavenumbers.size(); ++octave) {
        text += fmt::format("\n{:10.4g}", wavenumbers[octave]);
        for (std::size_t i = 0; i < 4; ++i)
            text += fmt::format("{:12.3g}{:10.3g}", results.slice("box_spectrum", octave).at(i),
                                results.slice("model_spectrum", octave).at(i));
    }
    return text + "\n";
}

}  // namespace

Printout inspection_printout(const Dataset& results) {
    const auto points = results.numbers("points");
    const auto spacing = results.numbers("spacing");
    std::string text =
        fmt::format("Box    {} points at {} m\nModel  L {:g} m, gamma {:g}, alpha-epsilon {:.4g}{}\n\n",
                    joined_numbers(points, "×", "{:.0f}"), joined_numbers(spacing, "×"),
                    results.number("length_scale"), results.number("gamma"), results.number("alpha_epsilon"),
                    results.number("scaled_to_box") != 0 ? " (chosen to give the box's σu)" : "");
    text += fmt::format("{:6}{:>10}{:>10}{:>10}{:>11}{:>11}{:>11}{:>11}\n", "", "σu, m/s", "σv", "σw",
                        "uu, m²/s²", "vv", "ww", "uw");
    for (const std::string name : {"box", "model"}) {
        const auto stresses = results.numbers(name + "_stress");
        text += fmt::format("{:6}{:10.4f}{:10.4f}{:10.4f}{}\n", name, std::sqrt(stresses.at(0)),
                            std::sqrt(stresses.at(1)), std::sqrt(stresses.at(2)),
                            joined_numbers(stresses, "", "{:11.4f}"));
    }
    std::vector<std::string> profiled;
    for (std::size_t i = 0; i < 3; ++i) {
        if (results.numbers("mean_profile_removed").at(i) != 0)
            profiled.push_back(results.texts("component").at(i));
    }
    if (!profiled.empty())
        text += "\nMean shear and veer are not counted as turbulence. The mean profile was removed from " +
                joined(profiled, ", ") + ".\n";
    if (results.has("usable_duration")) {
        text += fmt::format(
            "\nThe file does not repeat in time. It can drive an OpenFAST simulation of up to {:.1f} s.\n",
            std::floor(10 * results.number("usable_duration")) / 10);
    }
    return {text + spectra_text(results), inspection_json(results)};
}

Printout fit_printout(const Dataset& results) {
    const auto sigma = results.numbers("sigma");
    const double speed = results.number("wind_speed");
    return {fmt::format("# Mean wind {:.2f} m/s, turbulence intensity {:.3f}, alpha-epsilon {:.4g} "
                        "m^(4/3)/s², misfit {:.2f}\n"
                        "turbulence:\n  source: mann\n  length_scale_m: {:.4g}\n  gamma: {:.2f}\n  "
                        "sigma_ratios: [1, {:.3f}, {:.3f}]\n",
                        speed, sigma.at(0) / speed, results.number("alpha_epsilon"), results.number("misfit"),
                        results.number("length_scale"), results.number("gamma"), sigma.at(1) / sigma[0],
                        sigma.at(2) / sigma[0]),
            model_json(results)
                .add("misfit", results.number("misfit"))
                .add("wind_speed_m_s", speed)
                .add("sigma", Json::numbers(sigma))};
}

}  // namespace spinwind::report
