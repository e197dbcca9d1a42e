#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/laboratory/report_details.hpp"
#include "engine/simulate/wind/study.hpp"

namespace spinwind {

struct Variant {
    Study study;
    std::string name{};
    std::vector<std::string> values{};    ///< Of each of the sweep's keys, as text. Empty where it has none.
    std::vector<std::string> warnings{};  ///< Of its scenario and its files.
};

/// All that one run simulates. A scenario without the key `sweep` is the only variant of a plain one.
struct Sweep {
    /// The numbers are stored in shards.
    enum class Form { plain, grid, list };

    Form form = Form::plain;
    std::string name;
    std::vector<std::string> keys;  ///< That any variant changes.
    std::vector<Variant> variants;
    Provenance provenance;  ///< Of all variants together.
    std::shared_ptr<SharedInputs> inputs = std::make_shared<SharedInputs>();
    laboratory::ReportDetails report;

    [[nodiscard]] bool is_plain() const { return form == Form::plain; }

    /// A sentence to follow a message about one variant. It is empty for a plain scenario.
    [[nodiscard]] std::string mention(std::size_t variant) const;

    /// Calls `work`, and adds that sentence to its InputError.
    void in_variant(std::size_t variant, const std::function<void()>& work) const;

    /// The keys that took an assumed default in any variant.
    [[nodiscard]] std::vector<std::string> assumed() const;
};

/// Checks every variant and its files. Throws InputError.
[[nodiscard]] Sweep load_sweep(Settings settings, Monitor& monitor);

/// Gives each of the variants' warnings once, and says which variants it is of.
void pass_on_warnings(const std::vector<std::vector<std::string>>& by_variant, Monitor& monitor);

}  // namespace spinwind
