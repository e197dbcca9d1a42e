#pragma once

#include <spinwind/monitor.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/dataset.hpp"
#include "engine/core/tally.hpp"

namespace spinwind::measure {

/// One thing that was done to a source's rows on their way to records.
struct ReadingStep {
    enum class Action { recognised, converted, corrected, dropped };

    std::string source;
    Action action;
    std::string detail;
    std::size_t count = 0;  ///< Of `unit`; 0 if it holds for the whole source.
    std::string unit{};     ///< As in "row".
    std::string first{};    ///< The file and line of the first case.
};

/// What a run tells its user besides the numbers. All of it goes into the report.
struct Notes {
    Monitor& monitor;
    std::vector<std::string> left_out{}, corrections{};
    std::vector<InputFile> files{};
    std::vector<ReadingStep> reading{};
};

/// Notes whose warnings are kept, and not shown yet.
class KeptNotes final : private Monitor {
public:
    KeptNotes() = default;
    KeptNotes(const KeptNotes&) = delete;
    KeptNotes& operator=(const KeptNotes&) = delete;
    ~KeptNotes() override = default;

    [[nodiscard]] Notes& notes() { return notes_; }
    [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

    void add_to(Notes& others) const;

private:
    void warning(const std::string& text) override { warnings_.push_back(text); }

    std::vector<std::string> warnings_;
    Notes notes_{*this};
};

/// The notes of one source.
struct SourceNotes {
    Notes& all;
    const std::string& source;

    /// `detail` is a whole sentence.
    void note(ReadingStep::Action action, const std::string& detail) const;
    /// The same for some cases, each one `unit`. It does nothing if there are none.
    void note(ReadingStep::Action action, const Tally& cases, const char* unit,
              const std::string& detail) const;
    /// As that, and with a warning. `clause` has no capital and no full stop.
    void warn(ReadingStep::Action action, const Tally& cases, const char* unit,
              std::string_view clause) const;
};

}  // namespace spinwind::measure
