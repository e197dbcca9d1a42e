#pragma once

#include <string>
#include <vector>

#include "engine/io/table/table_reader.hpp"
#include "engine/measure/records/filters.hpp"

namespace spinwind {
class TableReader;
}

namespace spinwind::measure {

/// Where a transfer function was measured. It is stored in each row of transfer_function.csv. What is not
/// known is empty or NaN.
struct TransferOrigin {
    std::string campaign, turbine, start, end, uhor_source;
    double rated_power = no_value, rotor_diameter = no_value, hub_height = no_value;
    BoxConstants constants{};
};

/// The columns that hold an origin.
[[nodiscard]] const std::vector<std::string>& origin_columns();

/// From the reader's present row. It was asked for the `origin_columns` from the place `first` on.
[[nodiscard]] TransferOrigin read_origin(const TableReader& table, std::size_t first);

/// That of a function which this campaign would measure from these records.
[[nodiscard]] TransferOrigin origin_of(const Campaign& campaign, const RecordSpan& span,
                                       const BoxConstants& constants, const std::string& uhor_source);

/// As in "k1 is 0.6 there and 0.7 here". Empty if those that both have agree.
[[nodiscard]] std::string constant_differences(const BoxConstants& there, const BoxConstants& here);

/// A warning if the function in `file` was measured with other constants than those `here`. Empty otherwise.
[[nodiscard]] std::string constants_warning(const std::string& file, const BoxConstants& stored,
                                            const BoxConstants& here);

/// Warns if the campaign uses its stored function on another turbine, with other constants or at another time
/// than it was made for.
void compare_origins(const Campaign& campaign, const TransferOrigin& stored, const TransferOrigin& here,
                     Notes& notes);

}  // namespace spinwind::measure
