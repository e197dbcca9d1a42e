#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <utility>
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

/// A column of a table, and the variable that fills it.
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

/// An input that a result depends on.
struct InputFile {
    std::string path, sha256;
};

/// What all work returns, in netCDF's data model. Files, reports and printouts are made from it alone, so it
/// must say all that they show.
struct Dataset {
    std::map<std::string, Attribute> attributes;
    std::vector<Variable> variables;
    std::vector<CsvTable> tables{};
    std::shared_ptr<const void> owner{};  ///< Of the memory that any spans among the values show.
    /// Whole results of their own, such as those of a fleet's turbines. Each has its folder, below that of
    /// these.
    std::vector<std::pair<std::string, Dataset>> parts{};

    /// With the attributes that all results have. `kind` is as in "simulation".
    [[nodiscard]] static Dataset of_results(const std::string& kind, const std::string& name,
                                            const std::vector<InputFile>& inputs);

    /// Checks that its name is new, that its dimensions were added before it, and that its length fits them.
    void add(Variable variable);

    /// Adds a dimension and its labels.
    void add_axis(const std::string& name, std::string units, std::string description, Values labels);

    void add_number(const std::string& name, std::string units, std::string description, double value);

    /// Adds a variable, and a column with it to the latest table.
    void add_column(const std::string& header, Variable variable);

    [[nodiscard]] bool has(const std::string& name) const;

    /// These throw std::out_of_range for what is absent or of another type.
    [[nodiscard]] const Variable& at(const std::string& name) const;
    [[nodiscard]] std::vector<double> numbers(const std::string& name) const;
    [[nodiscard]] double number(const std::string& name) const { return numbers(name).at(0); }
    [[nodiscard]] const std::vector<std::string>& texts(const std::string& name) const;
    [[nodiscard]] std::string attribute_text(const std::string& name) const;
    [[nodiscard]] double attribute_number(const std::string& name) const;
    [[nodiscard]] std::vector<std::size_t> shape(const std::vector<std::string>& dimensions) const;

    /// The numbers at one index of the variable's first dimension.
    [[nodiscard]] std::vector<double> slice(const std::string& name, std::size_t index) const;

    /// These are empty for a variable that is absent.
    [[nodiscard]] std::vector<double> optional_numbers(const std::string& name) const;
    [[nodiscard]] std::vector<std::string> optional_texts(const std::string& name) const;
};

/// Of every HDF5 file that we write. Raise it only with a migration for the files that users have.
inline constexpr std::int64_t format_version = 1;

}  // namespace spinwind
