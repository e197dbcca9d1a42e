#include "engine/validate/record.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/core/gather.hpp"
#include "engine/core/statistics.hpp"
#include "engine/core/words.hpp"

namespace spinwind::validate {
namespace {

using Texts = std::vector<std::string>;

struct Gap {
    std::string subject, detail;
};

/// docs/validate.md has the same list.
std::vector<Gap> not_covered() {
    return {
        {"Real instruments",
         "All inputs of the checks are simulated. The checks show that spinwind computes its model "
         "correctly. They do not show that the model describes your spinner anemometer."},
        {"The IEC standards",
         "The methods follow published papers, and were not checked against the IEC texts. The NumPy "
         "implementation follows the same description of the model as spinwind, so it cannot reveal a "
         "mistake in that description."},
        {"Your own inputs",
         "The checks do not test your constants, uncertainties and filters, or the defaults that you accept. "
         "They do not try inputs far from their own."},
        {"Files",
         "The checks take their inputs from memory. They do not test the reading of logger files, workbooks, "
         "units and times, or the writing of results, reports and boxes."},
        {"The sensor box", "Recording, replay and emulation are not checked."},
        {"Simulation",
         "These parts are not checked: tables of the lateral response, Kaimal turbulence, wind from boxes, "
         "the budgets of the two angles, the analytic budget, tolerances and sweeps."},
        {"Monte Carlo",
         "These parts are not checked: conditions drawn from a class, Student-t inputs, correlations between "
         "0 and 1, the shortest interval, the verdict on Eq. 54 and stopping by tolerance."},
        {"Mann turbulence",
         "These parts are not checked: the coherence between points, boxes through measured wind, and the "
         "fit to a site."},
        {"Calibration",
         "These parts are not checked: the bias and the uncertainty in turbulent wind, the pooling of yawing "
         "tests, and the inflow method."},
        {"Campaigns",
         "These parts are not checked: filters, averaging, fitted and stored transfer functions, the "
         "uncertainty of a spinner's or a lidar's curve, turbulence normalisation, the rotor-equivalent wind "
         "speed, the verdicts on a campaign, warranties, fleets and comparisons."},
        {"Clusters", "MPI, shards and checkpoints are not checked."},
        {"Libraries",
         "FFTW, the sorting routine and the C library choose their own instruction set. They are checked "
         "only with the one that they choose on this computer."},
        {"Other computers and versions",
         "Validate again after you change spinwind, its libraries, the operating system or the hardware."}};
}

/// A row of checks.csv. It shows the value that uses most of its tolerance.
struct Row {
    std::string verdict{}, quantity{}, unit{}, tolerance_unit{}, problem{};
    double values = no_value, result = no_value, expected = no_value, deviation = no_value,
           tolerance = no_value;
};

Row judged(const Outcome& outcome) {
    if (!outcome.has_run) return {};
    if (outcome.values.empty())
        return {.verdict = "fail",
                .problem = outcome.error.empty() ? "The check compared nothing." : outcome.error,
                .values = 0};
    const auto& worst = *std::ranges::max_element(outcome.values, {}, &ComparedValue::share_of_tolerance);
    const auto outside = static_cast<std::size_t>(std::ranges::count_if(
        outcome.values, [](const ComparedValue& value) { return value.share_of_tolerance() > 1; }));
    Row row{.verdict = outside == 0 ? "pass" : "fail",
            .quantity = worst.quantity,
            .unit = worst.tolerance.unit,
            .tolerance_unit = worst.tolerance.is_relative ? "relative" : worst.tolerance.unit,
            .values = static_cast<double>(outcome.values.size()),
            .result = worst.result,
            .expected = worst.expected,
            .deviation = worst.deviation(),
            .tolerance = worst.tolerance.limit};
    if (outside > 0)
        row.problem = fmt::format("{} of {} {} missing or outside the tolerance.", outside,
                                  counted(outcome.values.size(), "value"), outside == 1 ? "is" : "are");
    return row;
}

std::string tolerance_text(const Tolerance& tolerance) {
    if (!tolerance.is_relative) {
        const std::string unit = tolerance.unit;
        return fmt::format("{:g}{}{}", tolerance.limit, unit.empty() || unit == "°" ? "" : " ", unit);
    }
    return tolerance.limit >= 1e-4 ? fmt::format("{:g} % of the value", 100 * tolerance.limit)
                                   : fmt::format("{:g} of the value", tolerance.limit);
}

/// All that one check has used. If they differ, each names its quantities.
std::string tolerances_of(std::span<const Outcome> outcomes) {
    Texts limits;
    std::map<std::string, Texts> quantities;
    for (const Outcome& outcome : outcomes) {
        for (const ComparedValue& value : outcome.values) {
            const std::string limit = tolerance_text(value.tolerance);
            const std::string quantity = value.quantity.substr(0, value.quantity.find(", value "));
            if (quantities[limit].empty()) limits.push_back(limit);
            if (std::ranges::count(quantities[limit], quantity) == 0) quantities[limit].push_back(quantity);
        }
    }
    if (limits.size() == 1) return limits.front();
    return joined(
        gather(limits,
               [&](const std::string& limit) { return limit + " for " + joined(quantities[limit], ", "); }),
        "; ");
}

}  // namespace

void add_outcomes(const std::vector<Check>& checks, const Texts& targets,
                  const std::vector<Outcome>& outcomes, Dataset& record) {
    const auto rows = gather(outcomes, judged);
    const auto count = [&rows](const char* verdict) {
        return std::ranges::count(rows, verdict, &Row::verdict);
    };
    record.attributes["verdict"] = count("fail") == 0 && count("pass") > 0 ? "pass" : "fail";

    const auto texts = [&checks](const char* Check::*member) {
        return gather(checks, [member](const Check& check) { return std::string(check.*member); });
    };
    record.add_axis("check", "", "name of the check", texts(&Check::name));
    record.add_axis("kernel_target", "", "instruction set of the vector code, or the scalar model", targets);
    const auto gaps = not_covered();
    record.add_axis("not_covered", "", "subject that the checks do not cover in full",
                    gather(gaps, &Gap::subject));
    record.add(
        {"not_covered_detail", {"not_covered"}, "", "what is not covered", gather(gaps, &Gap::detail)});
    const Texts both{"check", "kernel_target"};
    const auto of_rows = [&](const char* name, const char* units, const char* description, Values values) {
        record.add_column(name, {name, both, units, description, std::move(values)});
    };
    const auto of_checks = [&record](const char* name, const char* description, Texts values) {
        record.add_column(name, {name, {"check"}, "", description, std::move(values)});
    };
    auto& columns = record.tables.emplace_back(CsvTable{"checks.csv", both, {}, "compared_values"}).columns;
    columns.push_back({"check", "check"});
    of_rows("verdict", "", "pass or fail; empty if the check does not run there",
            gather(rows, &Row::verdict));
    of_checks("area", "part of spinwind that is checked", texts(&Check::area));
    columns.push_back({"kernel_target", "kernel_target"});
    of_rows("compared_values", "1", "number of values that were compared", gather(rows, &Row::values));
    of_rows("quantity", "", "the value that uses most of its tolerance", gather(rows, &Row::quantity));
    of_rows("result", "1", "what spinwind computed for it, in unit", gather(rows, &Row::result));
    of_rows("expected", "1", "its expected value, in unit", gather(rows, &Row::expected));
    of_rows("unit", "", "unit of those two", gather(rows, &Row::unit));
    of_rows("deviation", "1", "result less expected value, in tolerance_unit", gather(rows, &Row::deviation));
    of_rows("tolerance", "1", "largest deviation that passes, in tolerance_unit",
            gather(rows, &Row::tolerance));
    of_rows("tolerance_unit", "", "unit of those two; relative for a fraction of the expected value",
            gather(rows, &Row::tolerance_unit));
    of_checks("source", "source of the expected values", texts(&Check::source));
    of_rows("problem", "", "why the check failed", gather(rows, &Row::problem));

    record.add({"method", {"check"}, "", "what is compared", texts(&Check::method)});
    record.add({"tolerances",
                {"check"},
                "",
                "all tolerances of the check",
                gather(indices(checks.size()), [&](std::size_t c) {
                    return tolerances_of(std::span(outcomes).subspan(c * targets.size(), targets.size()));
                })});
    record.add(
        {"tolerance_basis", {"check"}, "", "reason for the tolerances", texts(&Check::tolerance_basis)});
}

}  // namespace spinwind::validate
