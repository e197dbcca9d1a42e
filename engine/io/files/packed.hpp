#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/io/files/byte_stream.hpp"
#include "engine/io/files/file.hpp"

struct zip;

/// gzip and zip. Both can unpack to about 1,000 times their size, so what they give is limited as it comes.
namespace spinwind {

/// Of a file that is read in pieces, and so is never in memory as a whole.
inline constexpr std::size_t max_streamed_bytes = std::size_t{64} << 30;

/// Tables of measurements pack by a factor of 3 to 30.
inline constexpr std::size_t largest_packing_ratio = 100;

[[nodiscard]] inline bool is_gzip(std::string_view bytes) {
    return bytes.starts_with("\x1f\x8b");
}

[[nodiscard]] inline bool is_zip_archive(std::string_view bytes) {
    return bytes.starts_with("PK\x03\x04");
}

/// Throws InputError if `packed` bytes should not have become so many, or if they are more than `limit`.
void check_unpacked_size(const std::string& source, std::size_t packed, std::size_t unpacked,
                         std::size_t limit);

/// Its `read` throws InputError for damage, and for a size that `check_unpacked_size` refuses.
[[nodiscard]] std::shared_ptr<ByteStream> gunzipped(std::shared_ptr<ByteStream> packed, std::string source,
                                                    std::size_t limit);

class ZipArchive {
public:
    struct Member {
        std::string name;
        std::size_t index, bytes, packed_bytes;  ///< The sizes are those that the archive states.
    };

    /// Both throw InputError, which names `source`.
    ZipArchive(const SharedBytes& bytes, std::string source);
    ZipArchive(const File& file, std::string source);

    /// In the order of their names, and without folders, documents, pictures and what a file manager adds.
    /// Throws InputError if `check_unpacked_size` refuses them.
    [[nodiscard]] std::vector<Member> data_files(std::size_t limit) const;
    /// Null if there is none of that name.
    [[nodiscard]] const Member* find(std::string_view name) const;
    /// Its `read` throws InputError for damage, and for more bytes than the archive states.
    [[nodiscard]] std::shared_ptr<ByteStream> open(const Member& member) const;

    [[nodiscard]] std::size_t bytes() const { return bytes_; }
    [[nodiscard]] bool is_workbook() const { return find("xl/workbook.xml") != nullptr; }

private:
    void list_members();

    std::string source_;
    std::size_t bytes_;
    std::shared_ptr<zip> zip_;
    std::vector<Member> members_;
};

[[noreturn]] void fail_as_damaged_archive(const std::string& source);

}  // namespace spinwind
