#pragma once

#include <map>
#include <set>

#include "engine/measure/records/source_rows.hpp"

/// The numbers that loggers and SCADA systems write where they have no value.
namespace spinwind::measure {

/// Such as -999. No signal has these values, though some could.
[[nodiscard]] inline bool is_sure_code(double written) {
    constexpr std::array codes{-99.99, -999.0, -999.9, -999.99, -9999.0, -9999.9, -9999.99, -99999.0};
    return written <= codes.front() && std::ranges::count(codes, written) > 0;
}

/// Those, and others such as 9999 and -1000, which may also be measured.
[[nodiscard]] bool may_be_code(double written);

struct FoundCodes {
    Tally cases;
    double first_code = 0;

    void add(double code, const Tally& more) {
        if (cases.count == 0) first_code = code;
        cases.add(more);
    }
};

/// Finds the codes that stand apart from a channel's other values, or come far more often than the values
/// around them. What one part of the rows has shown holds for the later parts too.
class CodeSearch {
public:
    /// The values were converted from `unit`.
    void remove_codes(const Channel& channel, const Unit& unit, const TestTurbine& turbine,
                      const SourceRows& rows, Series& values, FoundCodes& found);

    /// Whether an earlier part has kept many values that a later one showed to be codes.
    [[nodiscard]] bool came_too_late() const;

private:
    std::set<double> codes_;              ///< As they are written.
    std::map<double, std::size_t> kept_;  ///< How often each possible code was taken as measured.
    std::set<double> some_values_;        ///< A measured signal has many different ones.
};

}  // namespace spinwind::measure
