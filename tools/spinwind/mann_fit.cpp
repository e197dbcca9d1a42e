#include <fmt/format.h>

#include <memory>

#include "engine/core/machine.hpp"
#include "engine/core/terminal.hpp"
#include "engine/simulate/wind/site_fit.hpp"
#include "tools/spinwind/json_text.hpp"
#include "tools/spinwind/mann.hpp"

namespace spinwind {
namespace {

struct FitOptions {
    std::string file;
    std::vector<std::string> columns{"u", "v", "w"};
    FitSettings settings;
    std::uint64_t threads = 0;
    bool json = false;
};

void fit(const FitOptions& options) {
    const ThreadLimit limit(options.threads);
    const auto [fit, wind_speed, sigma, warnings] =
        fit_site(read_series(options.file, options.columns, options.settings.rate), options.settings);
    for (const auto& warning : warnings) warn(warning);
    const auto [length_scale, gamma, alpha_epsilon] = fit.model;
    if (options.json) {
        const nlohmann::ordered_json json{{"length_scale_m", length_scale},
                                          {"gamma", gamma},
                                          {"alpha_epsilon", alpha_epsilon},
                                          {"misfit", fit.misfit},
                                          {"wind_speed_m_s", wind_speed},
                                          {"sigma", sigma},
                                          {"warnings", warnings}};
        show(json_text(json));
        return;
    }
    show(fmt::format(
        "# Mean wind {:.2f} m/s, turbulence intensity {:.3f}, alpha-epsilon {:.4g} m^(4/3)/s², misfit "
        "{:.2f}\n"
        "turbulence:\n  source: mann\n  length_scale_m: {:.4g}\n  gamma: {:.2f}\n"
        "  sigma_ratios: [1, {:.3f}, {:.3f}]\n",
        wind_speed, sigma[0] / wind_speed, alpha_epsilon, fit.misfit, length_scale, gamma,
        sigma[1] / sigma[0], sigma[2] / sigma[0]));
}

}  // namespace

void add_mann_fit(Command mann) {
    auto options = std::make_shared<FitOptions>();
    auto& settings = options->settings;
    const auto command = mann.subcommand("fit", "L, gamma and alpha-epsilon from a measured series");
    command.text({"series", "FILE", "A table of u, v and w in m/s, with no gaps", true}, options->file);
    command.number({"--rate", "HZ", "Samples a second", true}, {0.01, 1000}, settings.rate);
    command.words({"--columns", "U V W", "Default: u v w"}, 3,
                  [&columns = options->columns](const auto& names) { columns = names; });
    command.number({"--period", "S", "Length of each periodogram. Default: 600"}, {1, 1e6}, settings.period);
    command.number({"--max-frequency", "HZ", "The highest to fit. Default: a tenth of the rate"}, {1e-4, 500},
                   settings.max_frequency);
    command.number({"--wind-speed", "U", "For a series that is aligned and has had its mean removed"},
                   {0.01, 200}, settings.wind_speed);
    command.threads(options->threads);
    command.flag("--json", "Print JSON, not the lines for a scenario", options->json);
    command.example("spinwind mann fit sonic.csv --rate 10");
    command.action([options] { fit(*options); });
}

}  // namespace spinwind
