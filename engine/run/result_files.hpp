#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

#include "engine/core/dataset.hpp"

/// Which files a folder of results has.
namespace spinwind {

inline constexpr const char* page_file = "report.html";

/// The kind under which a folder lists the files of such results. A fleet's is that of a campaign, and a
/// sweep's that of a simulation, as the same command writes both.
[[nodiscard]] std::string listed_kind(const std::string& kind);

/// The other way: the kind of results with parts that is listed so. Empty if there is none.
[[nodiscard]] std::string kind_with_parts(const std::string& listed);

/// Below which results of that kind have their parts.
[[nodiscard]] std::string parts_folder(const std::string& kind);

/// Besides results.h5 and the page: those that the name of no other file may have, as most runs write them.
[[nodiscard]] std::set<std::string> usual_files(const std::string& kind);

/// Those that only some runs of this kind write. Otherwise a user may have files of these names.
[[nodiscard]] std::set<std::string> occasional_files(const std::string& kind);

/// A file that follows from results.h5.
struct DerivedFile {
    std::string name;
    std::function<std::string()> bytes;  ///< The results must outlive it.
};

/// The tables, any class S scenario, and the exported power curves.
[[nodiscard]] std::vector<DerivedFile> derived_files(const Dataset& results);

/// What the parts of these results are, as in "turbine".
[[nodiscard]] std::string part_noun(const Dataset& results);

/// The folders that results name for their parts. Throws std::out_of_range for one that would lead elsewhere.
[[nodiscard]] std::vector<std::string> part_folders(const Dataset& results);

}  // namespace spinwind
