#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/io/yaml/setting.hpp"
#include "engine/measure/compare/stored_curve.hpp"

namespace spinwind::measure {

/// One campaign of a comparison.
struct ComparedCampaign {
    std::string source;  ///< Its path, or a name for results in memory.
    std::shared_ptr<const Dataset> results;
    std::string name{};  ///< For the tables. No two of a comparison have the same.
    StoredCurve curve{};

    [[nodiscard]] bool has_times() const { return !results->texts("start").at(0).empty(); }
    /// Empty if the campaign does not name it.
    [[nodiscard]] std::string turbine() const;
    /// As in "2026-03-01 to 2026-04-30".
    [[nodiscard]] std::string period_text() const;
};

/// What `compare` is asked for.
struct Comparison {
    std::vector<ComparedCampaign>
        campaigns;  ///< The base, the others, and then any two of the control turbine.
    std::size_t others = 0;
    std::string curve;
    bool is_same_turbine = false, is_same_mast = false;
    double block_days = 0;
    std::vector<InputFile> files;

    [[nodiscard]] bool has_control() const { return campaigns.size() > others + 1; }
    /// The places of the campaigns that one difference rests on: the base, this other one, and then those of
    /// the control.
    [[nodiscard]] std::vector<std::size_t> members(std::size_t other) const;
};

[[nodiscard]] const KeyTable& comparison_keys();

/// The settings that name results, in the order of `Comparison::campaigns`.
[[nodiscard]] std::vector<Setting> named_campaigns(const Setting& root);

/// Reads the results that the settings name. Throws InputError.
[[nodiscard]] Comparison read_comparison(Settings& settings, Monitor& monitor);

/// Refuses curves that cannot be compared, and warns of all that weakens a comparison. Throws InputError.
void check_comparison(const Comparison& comparison, Monitor& monitor);

/// Whether two campaigns have their records on nearly the same days.
[[nodiscard]] bool have_same_period(const ComparedCampaign& one, const ComparedCampaign& other);

}  // namespace spinwind::measure
