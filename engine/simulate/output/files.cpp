#include "engine/simulate/output/files.hpp"

#include <algorithm>
#include <array>

#include "engine/io/hdf5.hpp"
#include "engine/io/output_folder.hpp"
#include "engine/io/staged_files.hpp"

namespace spinwind {
namespace {

constexpr const char* result_file = "results.h5";
constexpr std::array table_files{"classes.csv", "deviations.csv", "budget.csv", "budget_yaw.csv",
                                 "budget_inclination.csv"};

}  // namespace

void check_result_folder(const std::filesystem::path& folder) {
    check_replaceable(folder / result_file);
    for (const char* name : table_files) check_replaceable(folder / name);
}

void write_results(const ResultTables& tables, const std::filesystem::path& folder) {
    StagedFiles files;
    for (const auto& table : tables.csv)
        files.stage_bytes(folder / table.file, to_csv(tables.dataset, table.dimensions, table.columns));
    files.stage(folder / result_file, [&tables](const auto& path) { write_hdf5(tables.dataset, path); });
    files.publish();
    for (const char* name : table_files) {
        if (std::ranges::count(tables.csv, name, &CsvTable::file) == 0)
            std::filesystem::remove(folder / name);
    }
}

}  // namespace spinwind
