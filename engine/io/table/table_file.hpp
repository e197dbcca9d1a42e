#pragma once

#include <cstddef>
#include <future>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/core/columns.hpp"
#include "engine/core/dataset.hpp"
#include "engine/io/files/file_stream.hpp"
#include "engine/io/files/packed.hpp"

namespace spinwind {

inline constexpr std::size_t max_table_bytes = std::size_t{1} << 30;
inline constexpr std::size_t table_section_bytes = std::size_t{8} << 20;

/// One table's bytes, unpacked.
struct TableBytes {
    std::string name;
    SharedBytes start;
    std::shared_ptr<ByteStream> rest{};  ///< Null if `start` is all.
    std::size_t expected_size = 0;       ///< Of all the bytes; 0 if that is not known.
    std::shared_ptr<const std::vector<Columns::InMemory>> memory{};  ///< Null if it is read from a file.
    bool is_packed = false;
};

/// What the user names as a table: a file, which may be packed and hold several, or columns in memory.
class TableFile {
public:
    enum class Reading { whole, in_sections };

    /// All functions throw InputError.
    explicit TableFile(const Columns& table, Reading reading = Reading::whole);
    TableFile(SharedBytes bytes, std::string name, Reading reading = Reading::whole);

    /// One, unless it is a zip archive. Its files are in the order of their names.
    [[nodiscard]] std::size_t tables() const { return zip_ ? members_.size() : 1; }
    /// Call this once for each table.
    [[nodiscard]] TableBytes open(std::size_t index) const;
    /// Refuses an archive of several.
    [[nodiscard]] TableBytes open_only() const;

    /// SHA-256 of the file as it is stored. Ask for it after the tables are read.
    [[nodiscard]] const std::string& checksum() const {
        return stream_ ? stream_->checksum() : checksum_.get();
    }
    /// The same with the file's whole path, or with the name of a table in memory.
    [[nodiscard]] InputFile input_file() const;

private:
    void take_bytes(SharedBytes bytes);
    void take_archive(ZipArchive archive);
    [[nodiscard]] TableBytes unpacked(std::string name, std::shared_ptr<ByteStream> stream,
                                      std::size_t size) const;

    std::string name_;
    std::size_t limit_;
    std::shared_ptr<const std::vector<Columns::InMemory>> memory_;
    SharedBytes bytes_{std::string()};
    std::shared_future<std::string> checksum_;
    std::shared_ptr<FileStream> stream_;  ///< In place of those two, for a large file.
    std::optional<ZipArchive> zip_;
    std::vector<ZipArchive::Member> members_;
};

}  // namespace spinwind
