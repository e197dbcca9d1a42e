#include "engine/io/hdf5/hdf5_checksums.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <set>
#include <sstream>

#include "engine/core/words.hpp"
#include "engine/io/files/bytes.hpp"
#include "engine/io/files/fast_checksum.hpp"
#include "engine/io/files/file.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::hdf5 {
namespace {

constexpr std::string_view superblock_start = "\x89HDF\r\n\x1a\n\x02";
constexpr std::string_view last_line_start = "\nspinwind checksum xxh3-128 ";
constexpr std::size_t last_line_length = last_line_start.size() + fast_checksum_digits + 1;

std::string last_line_for(const std::string& checksum) {
    return fmt::format("{}{}\n", last_line_start, checksum);
}

std::string bytes_at(const File& file, std::size_t offset, std::size_t count) {
    std::string bytes(count, '\0');
    bytes.resize(file.read_at(offset, bytes));
    return bytes;
}

/// True if the file has the superblock that we write, and is longer than that says. The bytes beyond are then
/// our last line, however damaged they are (HDF5 File Format Specification, superblock version 2).
bool goes_on_beyond_hdf5(const File& file, std::size_t size) {
    constexpr std::size_t end_address_offset = 28;
    const std::string superblock = bytes_at(file, 0, end_address_offset + 8);
    return superblock.size() == end_address_offset + 8 && superblock.starts_with(superblock_start) &&
           ByteReader(std::string_view(superblock).substr(end_address_offset)).integer() < size;
}

/// HDF5 marks this in the superblock for as long as a program has the file open to write.
bool is_open_to_write(const File& file) {
    constexpr std::size_t flags_offset = 11;
    const std::string superblock = bytes_at(file, 0, flags_offset + 1);
    return superblock.size() == flags_offset + 1 && superblock.starts_with(superblock_start) &&
           superblock.back() == 1;
}

template <class Numbers>
std::string checksum_of(const Numbers& numbers) {
    return fast_checksum({reinterpret_cast<const char*>(numbers.data()), std::span(numbers).size_bytes()});
}

std::string checksum_of(const std::vector<std::string>& texts) {
    ByteWriter writer;
    for (const auto& text : texts) writer.text(valid_utf8(text));
    return fast_checksum(writer.bytes);
}

}  // namespace

std::string append_file_checksum(const std::filesystem::path& file) {
    File appended(file, O_WRONLY | O_APPEND);
    appended.start_sync();
    RunningChecksum checksum;
    checksum.add_file(file);
    const std::string last_line = last_line_for(checksum.text());
    appended.write(last_line);
    appended.close();
    checksum.add(last_line);
    return checksum.text();
}

FileChecksum check_file_checksum(const std::filesystem::path& file) {
    const File opened(file, O_RDONLY);
    const std::size_t size = std::filesystem::file_size(file);
    if (size < last_line_length || is_open_to_write(opened)) return FileChecksum::absent;
    const std::string last_line = bytes_at(opened, size - last_line_length, last_line_length);
    if (!last_line.starts_with(last_line_start))
        return goes_on_beyond_hdf5(opened, size) ? FileChecksum::differs : FileChecksum::absent;
    return last_line == last_line_for(fast_checksum_of_file(file, size - last_line_length))
               ? FileChecksum::matches
               : FileChecksum::differs;
}

std::string content_checksums(const Dataset& dataset) {
    std::string lines;
    for (const auto& [name, value] : dataset.attributes)
        lines +=
            fmt::format("{} attribute {}\n", fast_checksum(valid_utf8(dataset.attribute_text(name))), name);
    for (const auto& variable : dataset.variables) {
        mann::check_stop();
        std::vector<std::string> parts = variable.dimensions;
        parts.insert(parts.end(),
                     {variable.units, variable.description,
                      std::visit([](const auto& values) { return checksum_of(values); }, variable.values)});
        lines += fmt::format("{} variable {}\n", checksum_of(parts), variable.name);
    }
    return lines;
}

std::string first_changed_item(const Dataset& dataset) {
    if (!dataset.attributes.contains(checksums_attribute)) return "";
    std::set<std::string> found;
    std::istringstream found_lines(content_checksums(dataset));
    for (std::string line; std::getline(found_lines, line);) found.insert(line);
    std::istringstream stored_lines(dataset.attribute_text(checksums_attribute));
    for (std::string line; std::getline(stored_lines, line);) {
        if (!found.contains(line))
            return line.size() > fast_checksum_digits + 1 ? line.substr(fast_checksum_digits + 1)
                                                          : "list of checksums";
    }
    return "";
}

}  // namespace spinwind::hdf5
