#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/report/contents/contents.hpp"

namespace spinwind::report {
namespace {

/// The outcomes of a validation. A run is one check on one kernel target.
class CheckRuns {
public:
    explicit CheckRuns(const Dataset& results)
        : checks(results.texts("check")),
          targets(results.texts("kernel_target")),
          verdicts_(results.texts("verdict")),
          deviations_(results.numbers("deviation")),
          tolerances_(results.numbers("tolerance")) {}

    [[nodiscard]] std::size_t run(std::size_t check, std::size_t target) const {
        return check * targets.size() + target;
    }

    /// In per cent. A run without a result has used infinitely much, and one that was left out nothing.
    [[nodiscard]] double tolerance_used(std::size_t run) const {
        if (verdicts_.at(run).empty()) return -1;
        const double share = 100 * std::abs(deviations_.at(run)) / tolerances_.at(run);
        return std::isnan(share) ? std::numeric_limits<double>::infinity() : share;
    }

    [[nodiscard]] std::size_t worst_run(std::size_t check) const {
        return run(check, std::ranges::max(indices(targets.size()), {}, [&](std::size_t target) {
                       return tolerance_used(run(check, target));
                   }));
    }

    [[nodiscard]] std::vector<std::string> failed_targets(std::size_t check) const {
        std::vector<std::string> names;
        for (std::size_t target = 0; target < targets.size(); ++target) {
            if (verdicts_.at(run(check, target)) == "fail") names.push_back(targets[target]);
        }
        return names;
    }

    [[nodiscard]] std::vector<std::size_t> failed_checks() const {
        auto failed = indices(checks.size());
        std::erase_if(failed, [this](std::size_t check) { return failed_targets(check).empty(); });
        return failed;
    }

    const std::vector<std::string> checks, targets;

private:
    std::vector<std::string> verdicts_;
    std::vector<double> deviations_, tolerances_;
};

Cell check_number(std::size_t check) {
    return plain(static_cast<double>(check + 1));
}

Cell with_digits(double value, int digits) {
    return std::isfinite(value) ? Cell{fmt::format("{:.{}g}", value, digits), value} : Cell{};
}

Table verdict_table(const Dataset& results, const CheckRuns& runs) {
    Table table{"The checks",
                {"No.", "Area", "Check", "Deviation", "Tolerance", "Unit", "Verdict"},
                {},
                "Each row shows the value that uses most of its tolerance, on any kernel target. A relative "
                "deviation is a fraction of the expected value."};
    const auto deviations = results.numbers("deviation");
    const auto tolerances = results.numbers("tolerance");
    for (std::size_t check = 0; check < runs.checks.size(); ++check) {
        const std::size_t run = runs.worst_run(check);
        table.rows.push_back({check_number(check), Cell{results.texts("area").at(check)},
                              Cell{runs.checks[check]}, with_digits(deviations.at(run), 2),
                              with_digits(tolerances.at(run), 2),
                              Cell{results.texts("tolerance_unit").at(run)},
                              Cell{runs.failed_targets(check).empty() ? "pass" : "FAIL"}});
    }
    return table;
}

Table validated_machine_table(const Dataset& results) {
    const auto text = [&results](const char* name) { return results.attribute_text(name); };
    std::string started = text("started");
    replace_all(started, "T", " ");
    replace_all(started, "Z", " UTC");
    Table table{"The software and the computer", {"Item", "Value"}, {}};
    const auto add = [&table](const char* item, const std::string& value) {
        table.rows.push_back({Cell{item}, Cell{value}});
    };
    add("Version and commit", "spinwind " + text("program_version"));
    add("Date and time", started);
    add("Host name", text("host"));
    add("CPU", text("cpu"));
    add("Logical CPUs", text("logical_cpus"));
    add("Kernel targets", joined(results.texts("kernel_target"), ", "));
    add("Operating system", text("operating_system"));
    add("C library", text("c_library"));
    add("Built with the compiler", text("compiler"));
    add("Built with the libraries", text("libraries"));
    add("Duration",
        fmt::format("{:.1f} s on {}", results.attribute_number("duration_s"),
                    counted(static_cast<std::size_t>(results.attribute_number("threads")), "thread")));
    return table;
}

Table tolerance_used_table(const CheckRuns& runs) {
    Table table{"The share of the tolerance that is used on each kernel target, in %",
                {"No.", "Check"},
                {},
                "A check passes up to 100 %. A vector target is an instruction set for which the fast code "
                "is compiled. The target scalar is a slow model of the instrument in double precision. Its "
                "cell is empty for a check that does not use that model, or that would take too long on it."};
    if (std::ranges::count(runs.targets, "ssse3") > 0)
        table.note +=
            " The Mann generator has no code of its own for ssse3, and runs its portable code there.";
    table.header.insert(table.header.end(), runs.targets.begin(), runs.targets.end());
    for (std::size_t check = 0; check < runs.checks.size(); ++check) {
        Cells& row = table.rows.emplace_back(Cells{check_number(check), Cell{runs.checks[check]}});
        for (std::size_t target = 0; target < runs.targets.size(); ++target) {
            const double used = runs.tolerance_used(runs.run(check, target));
            if (std::isinf(used)) {
                row.push_back({"no result"});
            } else {
                row.push_back(used < 1e4 ? fixed(used < 0 ? no_value : used, 1) : with_digits(used, 2));
            }
        }
    }
    return table;
}

Table worst_value_table(const Dataset& results, const CheckRuns& runs) {
    Table table{"The value that uses most of its tolerance",
                {"No.", "Values compared", "Quantity", "Target", "Result", "Expected", "Unit"},
                {},
                "checks.csv has such a row for each check on each kernel target."};
    const auto counts = results.numbers("compared_values");
    const auto found = results.numbers("result");
    const auto expected = results.numbers("expected");
    for (std::size_t check = 0; check < runs.checks.size(); ++check) {
        const std::size_t run = runs.worst_run(check);
        table.rows.push_back({check_number(check), plain(counts.at(run)),
                              Cell{results.texts("quantity").at(run)},
                              Cell{runs.targets.at(run % runs.targets.size())}, with_digits(found.at(run), 8),
                              with_digits(expected.at(run), 8), Cell{results.texts("unit").at(run)}});
    }
    return table;
}

Table check_method_table(const Dataset& results, const CheckRuns& runs) {
    Table table{"What each check compares",
                {"No.", "Check and method", "Source of the expected values", "Tolerance and its reason"},
                {},
                "The NumPy implementation shares no code with spinwind. Its results are stored in the "
                "program, under the file names that are given here."};
    for (std::size_t check = 0; check < runs.checks.size(); ++check) {
        const auto text = [&](const char* name) { return results.texts(name).at(check); };
        const std::string limits = text("tolerances").empty() ? "" : text("tolerances") + ". ";
        table.rows.push_back({check_number(check), Cell{runs.checks[check] + ". " + text("method")},
                              Cell{text("source") + "."}, Cell{limits + text("tolerance_basis")}});
    }
    return table;
}

}  // namespace

std::vector<std::string> validation_sentences(const Dataset& results) {
    const CheckRuns runs(results);
    const auto failed = runs.failed_checks();
    const std::string of_all = counted(runs.checks.size(), "check");
    const std::string which =
        fmt::format("spinwind {} on the computer {}", results.attribute_text("program_version"),
                    results.attribute_text("host"));
    if (results.attribute_text("verdict") == "pass")
        return {fmt::format("PASSED: all {} passed for {}.", of_all, which),
                fmt::format("The kernel targets of its CPU are {}.", joined(runs.targets, ", "))};
    std::vector<std::string> sentences{
        fmt::format("FAILED: {} of {} failed for {}. Do not use its results until you have found the cause.",
                    failed.size(), of_all, which)};
    for (const std::size_t check : failed) {
        sentences.push_back(fmt::format("Check {} ({}) failed on {}. {}", check + 1, runs.checks[check],
                                        joined(runs.failed_targets(check), ", "),
                                        results.texts("problem").at(runs.worst_run(check))));
    }
    return sentences;
}

Document validation_report(const Dataset& results) {
    const CheckRuns runs(results);
    Document document = start_document(results, "Checks against closed forms and independent values",
                                       {Cells{Cell{"Command"}, Cell{"spinwind validate -o DIR"}}});
    document.answer.paragraphs = validation_sentences(results);
    document.answer.paragraphs.emplace_back(
        "This record holds only for this version on this computer. The section \"What is not covered\" lists "
        "its other limits.");
    document.answer.add(verdict_table(results, runs));
    document.answer.add(validated_machine_table(results));
    document.tables.add(tolerance_used_table(runs));
    document.tables.add(worst_value_table(results, runs));
    document.tables.add(check_method_table(results, runs));
    document.assumptions.title = "What is not covered";
    document.assumptions.add(
        table_of("The limits of this record", {{"Subject", words(results.texts("not_covered"))},
                                               {"Limit", words(results.texts("not_covered_detail"))}}));
    return document;
}

}  // namespace spinwind::report
