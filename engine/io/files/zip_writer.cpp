#include "engine/io/files/zip_writer.hpp"

#include <zip.h>

#include <memory>
#include <new>

#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

using ZipSource = std::unique_ptr<zip_source_t, decltype(&zip_source_free)>;

/// As no file is involved, libzip can fail only for lack of memory.
void check_zipping(bool succeeded) {
    if (!succeeded) throw std::bad_alloc();
}

ZipSource zip_source_of(std::string_view bytes) {
    ZipSource source(zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr), zip_source_free);
    check_zipping(source != nullptr);
    return source;
}

void add_zip_entry(zip_t* archive, const ZipEntry& entry) {
    // 1 January 1980 in MS-DOS's form. libzip goes through local time, in which noon always exists.
    constexpr zip_uint16_t date = (1 << 5) | 1;
    constexpr zip_uint16_t noon = 12 << 11;
    constexpr zip_uint32_t level = 6;  // zlib's default; libzip's own is the slowest

    const ZipSource source = zip_source_of(entry.bytes);
    const zip_int64_t index = zip_file_add(archive, entry.name.c_str(), source.get(), ZIP_FL_ENC_UTF_8);
    check_zipping(index >= 0);
    zip_source_keep(source.get());  // the archive has taken a share in it
    check_zipping(zip_set_file_compression(archive, index, ZIP_CM_DEFLATE, level) == 0);
    check_zipping(zip_file_set_dostime(archive, index, noon, date, 0) == 0);
}

std::string bytes_of_zip_source(zip_source_t* source) {
    zip_stat_t stated{};
    check_zipping(zip_source_stat(source, &stated) == 0);
    std::string bytes(stated.size, '\0');
    check_zipping(zip_source_open(source) == 0);
    const zip_int64_t count = zip_source_read(source, bytes.data(), bytes.size());
    zip_source_close(source);
    check_zipping(count == std::ssize(bytes));
    return bytes;
}

}  // namespace

std::string zip_archive_of(const std::vector<ZipEntry>& entries) {
    const ZipSource memory = zip_source_of({});
    std::unique_ptr<zip_t, decltype(&zip_discard)> archive(
        zip_open_from_source(memory.get(), ZIP_TRUNCATE, nullptr), zip_discard);
    check_zipping(archive != nullptr);
    zip_source_keep(memory.get());  // the archive has taken a share in it
    for (const auto& entry : entries) add_zip_entry(archive.get(), entry);
    mann::check_stop();

    zip_t* closing = archive.release();
    if (zip_close(closing) != 0) archive.reset(closing);  // only a success frees it
    check_zipping(archive == nullptr);
    return bytes_of_zip_source(memory.get());
}

}  // namespace spinwind
