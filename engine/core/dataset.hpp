#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <variant>
#include <vector>

namespace spinwind {

/// 0 or 1 in HDF5, false or true in CSV.
using Flags = std::vector<std::int8_t>;
using Values = std::variant<std::vector<double>, std::vector<std::int64_t>, Flags, std::vector<std::string>,
                            std::vector<float>, std::span<const float>>;
using Attribute = std::variant<std::int64_t, std::uint64_t, double, std::string>;

/// An array over named dimensions, the last one fastest. A variable that is its own dimension labels that
/// axis.
struct Variable {
    std::string name;
    std::vector<std::string> dimensions;
    std::string units;  ///< As UDUNITS spells them; "1" for a pure number and empty for text.
    std::string description;
    Values values;
};

/// Results in netCDF's data model, from which both the HDF5 file and the CSV tables are written.
struct Dataset {
    std::map<std::string, Attribute> attributes;
    std::vector<Variable> variables;

    /// Checks that its dimensions were added before it, and that its length fits them.
    void add(Variable variable);
    /// Adds a dimension and its labels.
    void add_axis(const std::string& name, std::string units, std::string description, Values labels);

    [[nodiscard]] bool has(const std::string& name) const;
    /// These throw std::out_of_range for what is absent or of another type.
    [[nodiscard]] const Variable& at(const std::string& name) const;
    [[nodiscard]] std::vector<double> numbers(const std::string& name) const;
    [[nodiscard]] const std::vector<std::string>& texts(const std::string& name) const;
    [[nodiscard]] std::string attribute_text(const std::string& name) const;
    [[nodiscard]] std::vector<std::size_t> shape(const std::vector<std::string>& dimensions) const;
};

/// A CSV column, and the variable that fills it.
struct Column {
    std::string header, variable;
};

/// A table with a row for each combination of `dimensions`. A variable that lacks some of them is repeated.
struct CsvTable {
    std::string file;
    std::vector<std::string> dimensions;
    std::vector<Column> columns;
    std::string needed_column{};  ///< If named, rows that have no value there are left out.
};

[[nodiscard]] std::string to_csv(const Dataset& dataset, const CsvTable& table);

}  // namespace spinwind
