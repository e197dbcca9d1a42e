#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/core/curve.hpp"
#include "engine/measure/campaign/campaign.hpp"
#include "engine/measure/records/notes.hpp"

namespace spinwind::measure {

/// A manufacturer's curve for one set of conditions. A condition is one value, or a range of them.
struct WarrantedTable {
    Limits density{no_value, no_value};  ///< NaN if the file does not state it.
    std::map<std::string, Limits>
        conditions{};              ///< Any others that tell the tables apart, as IEC 61400-16 names them.
    Curve power{};                 ///< In kW.
    std::vector<double> thrust{};  ///< Coefficients at the same speeds; NaN where there is none.

    /// Throws InputError for a value that is impossible, or a speed that does not rise.
    void add_point(double speed, double kilowatts, double thrust_coefficient, const Location& where);
};

/// The curves of one operating mode.
struct WarrantedFile {
    std::string source;
    std::string title{};  ///< What the file calls the turbine and the mode.
    std::vector<WarrantedTable> tables{};
    double rotor_diameter = no_value, cut_out = no_value;
};

/// Of a campaign that names one. The contents tell the format. Throws InputError.
[[nodiscard]] WarrantedFile read_warranted_file(const WarrantySettings& settings, const TestTurbine& turbine,
                                                Notes& notes);

/// Each takes UTF-8 text. `mode` is empty for the file's default.
[[nodiscard]] WarrantedFile parse_wtg(const std::string& text, const std::string& source,
                                      const std::string& mode);
[[nodiscard]] WarrantedFile parse_iec_json(const std::string& text, const std::string& source,
                                           const std::string& mode);

/// The place of `mode` among the names of a file's modes. It may also be their number, from 1. Throws
/// InputError, also if it is empty and there are several.
[[nodiscard]] std::size_t index_of_mode(const std::string& mode, const std::vector<std::string>& names,
                                        const std::string& source);

}  // namespace spinwind::measure
