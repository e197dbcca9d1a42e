#include "engine/report/contents/energy.hpp"

#include <fmt/format.h>

#include <cmath>

#include "engine/core/curve.hpp"
#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/report/contents/contents.hpp"

namespace spinwind::report {

Axis curve_speed_axis(const Dataset& results) {
    return {results.attribute_text("normalised") == "wind speed" ? "Normalised wind speed, m/s"
                                                                 : "Wind speed, m/s",
            Scale::from_zero};
}

std::string density_words(const Dataset& results) {
    const auto normalised = results.attribute_text("normalised");
    const double density = results.number("reference_density");
    return normalised == "nothing"
               ? "The curve is NOT normalised for air density." +
                     (results.has("curve_cp") ? fmt::format(" Cp is calculated with {:g} kg/m³.", density)
                                              : "")
               : fmt::format("The {} is normalised to an air density of {:g} kg/m³.", normalised, density);
}

std::string normalisation_words(const Dataset& results, const std::string& curve) {
    std::string text = density_words(results);
    if (results.attributes.contains("reference_turbulence_intensity"))
        text += fmt::format(" The power is normalised to a turbulence intensity of {:g} %.",
                            100 * results.attribute_number("reference_turbulence_intensity"));
    if (curve == "reference" && results.attributes.contains("rotor_equivalent"))
        text += fmt::format(" The reference curve uses the rotor-equivalent wind speed, {}.",
                            results.attribute_text("rotor_equivalent"));
    return text;
}

AnswerWind::AnswerWind(const Dataset& results)
    : results_(&results), is_of_site_(results.has("site_mean_wind")) {}

std::vector<double> AnswerWind::values(const std::string& variable) const {
    if (is_of_site_) return results_->numbers("site_" + variable);
    const auto winds = results_->numbers("mean_wind");
    const auto all = results_->numbers(variable);
    return gather(indices(all.size() / winds.size()), [&, usual = usual_index(winds)](std::size_t row) {
        return all[row * winds.size() + usual];
    });
}

std::string AnswerWind::words() const {
    if (is_of_site_)
        return fmt::format("in the site's wind (Weibull, A = {:g} m/s, k = {:g})",
                           results_->number("site_weibull_a"), results_->number("site_weibull_k"));
    const auto winds = results_->numbers("mean_wind");
    return fmt::format("at a mean wind speed of {:g} m/s", winds.at(usual_index(winds)));
}

Cell signed_difference(double difference, double u) {
    Cell cell = u >= 0.1 ? matched(difference, u) : fixed(difference, 2);
    if (difference > 0 && cell.text.find_first_not_of("0.") != std::string::npos) cell.text.insert(0, "+");
    return cell;
}

std::string more_or_less_energy(double difference, double u) {
    const Cell size = signed_difference(std::abs(difference), u);
    return fmt::format("{} % {} energy", size.text.substr(size.text.starts_with('+') ? 1 : 0),
                       difference < 0 ? "less" : "more");
}

std::string caveats(double covered_percent, bool has_short_blocks) {
    std::string text;
    constexpr double most_of_a_year = 90;
    if (covered_percent < most_of_a_year)
        text += fmt::format(" The bins that are compared hold only {:.0f} % of a year's energy.",
                            covered_percent);
    if (has_short_blocks)
        text += " The records cover only a short time, so the uncertainty may be too small.";
    return text;
}

bool exceeds_uncertainty(double difference, double u) {
    constexpr double rounding = 1e-9;
    return std::abs(difference) > coverage_factor * u + rounding;
}

std::string against_uncertainty(double difference, double u) {
    if (std::isnan(u)) return "but there are too few records to give an uncertainty for this difference";
    return fmt::format("which is {}larger than the expanded uncertainty of {} % (k = {:g})",
                       exceeds_uncertainty(difference, u) ? "" : "not ",
                       (u >= 0.05 ? uncertainty(coverage_factor * u) : fixed(coverage_factor * u, 2)).text,
                       coverage_factor);
}

Table difference_table(const Dataset& results, const std::string& prefix, std::size_t index,
                       std::string title) {
    const bool has_site = results.has("site_mean_wind");
    const auto column = [&](const char* name) {
        if (!results.has(prefix + name)) return std::vector<double>{};
        auto values = results.slice(prefix + name, index);
        if (has_site) values.push_back(results.numbers("site_" + prefix + name).at(index));
        return values;
    };
    Cells winds = plain(results.numbers("mean_wind"));
    if (has_site) winds.push_back({fmt::format("{:.2f} (site)", results.number("site_mean_wind"))});
    const auto u = column("u");
    const auto differences = [&](const char* name) {
        const auto values = column(name);
        return gather(indices(values.size()),
                      [&](std::size_t i) { return signed_difference(values[i], u.at(i)); });
    };
    return table_of(std::move(title),
                    {{"Mean wind, m/s", winds},
                     {"Difference, %", differences("difference")},
                     {"u, %", uncertainty(u)},
                     expanded_column("", "%", u),
                     {"Statistical u, %", uncertainty(column("u_statistical"))},
                     {"Without the control, %", differences("difference_without_control")},
                     {"Change of the control turbine, %", differences("control_difference")},
                     {"Energy covered, %", fixed(column("energy_covered"), 0)},
                     {"Difference of extrapolated AEPs, %", differences("extrapolated_difference")}},
                    uncertainty_note() +
                        " The statistical u is the part of u that comes from the scatter of the records. The "
                        "energy covered is the share of the base curve's extrapolated AEP that lies in the "
                        "compared bins. The difference of the extrapolated AEPs is less certain, because the "
                        "last bin alone gives the power up to the cut-out wind speed.");
}

void add_warning_list(const Dataset& results, Section& answer) {
    const auto warnings = results.optional_texts("warning");
    if (warnings.empty()) return;
    answer.paragraphs.push_back(fmt::format("The run gave {}. See the table of warnings below.",
                                            counted(warnings.size(), "warning")));
    answer.add(table_of("Warnings", {{"Warning", words(warnings)}}));
}

Colour colour_of_curve(std::size_t index) {
    return static_cast<Colour>(index % curve_colours);
}

Trace without_gaps(Trace trace) {
    Trace kept{std::move(trace.name), trace.mark, trace.colour, {}, {}};
    for (std::size_t i = 0; i < trace.x.size(); ++i) {
        if (std::isnan(trace.x[i] + trace.y.at(i))) continue;
        kept.x.push_back(trace.x[i]);
        kept.y.push_back(trace.y[i]);
    }
    return kept;
}

Trace less_base(Trace curve, const Trace& base) {
    const Curve line{base.x, base.y};
    for (std::size_t i = 0; i < curve.x.size(); ++i) {
        const bool is_within_base =
            !base.x.empty() && curve.x[i] >= base.x.front() && curve.x[i] <= base.x.back();
        curve.y.at(i) = is_within_base ? curve.y[i] - line(curve.x[i]) : no_value;
    }
    return curve;
}

}  // namespace spinwind::report
