#include "engine/io/boxes/box_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "engine/core/error.hpp"
#include "engine/core/words.hpp"
#include "engine/io/files/file_endings.hpp"
#include "engine/io/table/number.hpp"
#include "mann/generate/lattice.hpp"

namespace spinwind {
namespace {

namespace fs = std::filesystem;

/// The three names that differ from this one in the component's letter, which is at `index`.
std::vector<fs::path> with_each_component(std::string name, std::size_t index) {
    std::vector<fs::path> names;
    for (const char letter : std::string_view(name[index] < 'a' ? "UVW" : "uvw")) {
        name[index] = letter;
        names.emplace_back(name);
    }
    return names;
}

bool is_component_letter(char letter) {
    return std::string_view("uvwUVW").find(letter) != std::string_view::npos;
}

/// The letter usually stands just before the ending. Elsewhere it counts only if all three files are there.
std::vector<fs::path> siblings_of(const fs::path& file) {
    const std::string text = file.string();
    const std::size_t start = text.size() - file.filename().string().size();
    const std::size_t usual = text.size() - file.extension().string().size() - 1;
    std::vector<std::size_t> indices{usual};
    for (std::size_t index = text.size(); index-- > start;) indices.push_back(index);
    for (const std::size_t index : indices) {
        if (!is_component_letter(text[index])) continue;
        if (auto files = with_each_component(text, index); std::ranges::all_of(files, is_file)) return files;
    }
    return is_component_letter(text[usual]) && file.has_extension() ? with_each_component(text, usual)
                                                                    : std::vector<fs::path>{};
}

/// Where the letter u stands in `file`, if that is the prefix, perhaps a separator, the letter and perhaps an
/// ending. mannrs puts the letter before the ending of the name that it was given.
std::optional<std::size_t> letter_after(const fs::path& prefix, std::string_view file) {
    for (const bool keeps_ending : {false, true}) {
        const std::string start = (keeps_ending ? prefix.stem() : prefix.filename()).string();
        if (!file.starts_with(start) || file.size() == start.size()) continue;
        const bool has_separator = std::string_view("_-.").find(file[start.size()]) != std::string_view::npos;
        const std::size_t index = start.size() + (has_separator ? 1 : 0);
        if (index == file.size() || (file[index] != 'u' && file[index] != 'U')) continue;
        const std::string_view ending = file.substr(index + 1);
        if (keeps_ending ? ending == prefix.extension().string() : ending.empty() || ending.rfind('.') == 0)
            return index;
    }
    return std::nullopt;
}

std::vector<std::vector<fs::path>> boxes_with_prefix(const fs::path& prefix) {
    std::vector<std::vector<fs::path>> boxes;
    std::error_code unreadable;
    for (const auto& entry : fs::directory_iterator(prefix.parent_path() / ".", unreadable)) {
        const std::string name = entry.path().filename().string();
        const std::string path = (prefix.parent_path() / name).string();
        if (const auto index = letter_after(prefix, name); index && is_file(path))
            boxes.push_back(with_each_component(path, path.size() - name.size() + *index));
    }
    const auto is_whole = [](const auto& files) { return std::ranges::all_of(files, is_file); };
    if (std::ranges::any_of(boxes, is_whole)) std::erase_if(boxes, std::not_fn(is_whole));
    std::ranges::sort(boxes);
    return boxes;
}

/// Of a text such as "8192xd32xd32", where d marks an aperiodic axis.
std::optional<std::array<double, 3>> three_factors(std::string text) {
    std::erase(text, 'd');
    const auto parts = split(text, 'x');
    if (parts.size() != 3) return std::nullopt;
    std::array<double, 3> factors{};
    for (std::size_t i = 0; i < 3; ++i) {
        factors[i] = parse_number(parts[i].substr(0, parts[i].find_first_not_of("0123456789."))).value_or(0);
        if (factors[i] <= 0 || factors[i] > mann::max_axis_points) return std::nullopt;
    }
    return factors;
}

}  // namespace

bool is_file(const fs::path& path) {
    std::error_code ignored;
    return fs::is_regular_file(path, ignored);
}

std::optional<BoxFormat> box_format_named_by(const fs::path& name) {
    const std::string ending = lowercase(name.extension().string());
    if (ending == ".bts") return BoxFormat::bts;
    if (ending == ".wnd") return BoxFormat::bladed;
    if (has_hdf5_ending(name)) return BoxFormat::hdf5;
    return std::nullopt;
}

std::vector<fs::path> box_paths(const fs::path& prefix, BoxFormat format) {
    const std::string stem = prefix.string();
    if (format == BoxFormat::hawc2) return {stem + "_u.bin", stem + "_v.bin", stem + "_w.bin"};
    const char* ending = format == BoxFormat::hdf5 ? ".h5" : format == BoxFormat::bts ? ".bts" : ".wnd";
    const fs::path file = box_format_named_by(prefix) == format ? stem : stem + ending;
    if (format != BoxFormat::bladed) return {file};
    return {file, fs::path(file).replace_extension(".sum")};
}

BoxFiles find_box_files(const fs::path& name) {
    if (const auto format = box_format_named_by(name)) return {*format, box_paths(name, *format)};
    if (lowercase(name.extension().string()) == ".sum" && is_file(name))
        return {BoxFormat::bladed, {fs::path(name).replace_extension(".wnd"), name}};
    if (auto files = is_file(name) ? siblings_of(name) : std::vector<fs::path>{}; !files.empty())
        return {BoxFormat::hawc2, std::move(files)};
    const std::string text = name.string();
    for (const BoxFiles& files :
         {BoxFiles{BoxFormat::hawc2, box_paths(name, BoxFormat::hawc2)},
          BoxFiles{BoxFormat::hawc2, with_each_component(text + "u.bin", text.size())},
          BoxFiles{BoxFormat::bts, box_paths(name, BoxFormat::bts)},
          BoxFiles{BoxFormat::hdf5, box_paths(name, BoxFormat::hdf5)},
          BoxFiles{BoxFormat::hdf5, {text + ".nc"}},
          BoxFiles{BoxFormat::bladed, box_paths(name, BoxFormat::bladed)}}) {
        if (std::ranges::any_of(files.paths, is_file)) return files;
    }
    const auto boxes = boxes_with_prefix(name);
    if (boxes.size() == 1) return {BoxFormat::hawc2, boxes.front()};
    if (boxes.empty() && is_file(name)) {
        throw InputError({text},
                         "this file is not a box in a format that spinwind reads. The formats are HAWC2 "
                         "(three files), .bts, .wnd, HDF5 and netCDF-4.");
    }
    if (boxes.empty()) {
        throw InputError(
            {text}, fmt::format("there is no box with this prefix. No file such as {0}_u.bin, {0}u.turb, "
                                "{0}.bts, {0}.wnd, {0}.h5 or {0}.nc exists. Check the prefix.",
                                name.filename().string()));
    }
    throw InputError({text},
                     fmt::format("this is the prefix of several boxes, such as {} and {}. Name one of "
                                 "the files.",
                                 boxes[0][0].filename().string(), boxes[1][0].filename().string()));
}

std::optional<mann::Grid> grid_in_name(const fs::path& file) {
    const auto parts = split(file.stem().string(), '_');
    for (std::size_t i = 0; i + 1 < parts.size(); ++i) {
        const auto points = three_factors(parts[i]);
        const auto spacing = three_factors(parts[i + 1]);
        if (!points || !spacing || parts[i].find('.') != std::string::npos) continue;
        mann::Grid grid{{}, *spacing};
        std::ranges::transform(*points, grid.points.begin(), [](double count) { return std::lrint(count); });
        return grid;
    }
    return std::nullopt;
}

}  // namespace spinwind
