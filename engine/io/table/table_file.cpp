#include "engine/io/table/table_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "engine/core/words.hpp"
#include "engine/io/table/columns_text.hpp"
#include "engine/io/table/table_header.hpp"

namespace spinwind {
namespace {

std::size_t limit_for(TableFile::Reading reading) {
    return reading == TableFile::Reading::whole ? max_table_bytes : max_streamed_bytes;
}

/// False once the stream has ended.
bool read_more(ByteStream& stream, std::size_t count, std::string& bytes) {
    const std::size_t before = bytes.size();
    bytes.resize(before + count);
    bytes.resize(before + stream.read(std::span(bytes).subspan(before)));
    return bytes.size() == before + count;
}

}  // namespace

TableFile::TableFile(const Columns& table, Reading reading)
    : name_(table.source), limit_(limit_for(reading)), memory_(table.memory) {
    std::error_code no_size;  // as of a pipe
    const auto size = memory_ ? 0 : std::filesystem::file_size(name_, no_size);
    if (reading == Reading::whole || no_size || size <= table_section_bytes) {
        take_bytes(memory_ ? SharedBytes(columns_text(table)) : SharedBytes(name_, max_table_bytes));
        return;
    }
    stream_ = std::make_shared<FileStream>(name_, limit_);
    if (is_zip_archive(stream_->start(4))) take_archive(ZipArchive(stream_->file(), name_));
}

TableFile::TableFile(SharedBytes bytes, std::string name, Reading reading)
    : name_(std::move(name)), limit_(limit_for(reading)) {
    take_bytes(std::move(bytes));
}

void TableFile::take_bytes(SharedBytes bytes) {
    bytes_ = std::move(bytes);
    checksum_ = std::async(bytes_.view.size() > max_line_bytes ? std::launch::async : std::launch::deferred,
                           [original = bytes_, stop_check = mann::present_stop_check()]() mutable {
                               return sha256(SharedBytes(std::move(original)).view, stop_check);
                           });
    if (is_zip_archive(bytes_.view)) take_archive(ZipArchive(bytes_, name_));
}

void TableFile::take_archive(ZipArchive archive) {
    if (archive.is_workbook()) return;
    members_ = archive.data_files(limit_);
    if (members_.empty()) throw NoTable({name_}, "this archive holds no table. Check the file.");
    zip_ = std::move(archive);
}

TableBytes TableFile::unpacked(std::string name, std::shared_ptr<ByteStream> stream, std::size_t size) const {
    constexpr std::size_t first_piece = 1 << 16;
    std::string bytes;
    bool has_more = read_more(*stream, first_piece, bytes);
    const bool is_packed = zip_ || is_gzip(bytes);
    if (is_gzip(bytes)) {
        stream = gunzipped(std::make_shared<ResumedStream>(std::exchange(bytes, {}), stream), name, limit_);
        size = 0;
        has_more = read_more(*stream, first_piece, bytes);
    }
    const bool is_whole = limit_ == max_table_bytes || is_zip_archive(bytes);
    while (has_more && (is_whole || bytes.size() < table_section_bytes)) {
        check_file_size(name, bytes.size(), max_table_bytes);
        const bool fills_section = bytes.size() < table_section_bytes && size > table_section_bytes;
        const std::size_t count =
            fills_section ? table_section_bytes - bytes.size() : std::min(bytes.size(), table_section_bytes);
        has_more = read_more(*stream, count, bytes);
    }
    return {std::move(name), SharedBytes(std::move(bytes)), has_more ? stream : nullptr, size, nullptr,
            is_packed};
}

TableBytes TableFile::open(std::size_t index) const {
    if (zip_) {
        const auto& member = members_[index];
        return unpacked(name_ + "/" + printable(member.name), zip_->open(member), member.bytes);
    }
    if (stream_) return unpacked(name_, stream_, stream_->file().state().size);
    if (is_gzip(bytes_.view)) return unpacked(name_, std::make_shared<MemoryStream>(bytes_), 0);
    return {name_, bytes_, nullptr, bytes_.view.size(), memory_};
}

TableBytes TableFile::open_only() const {
    if (tables() == 1) return open(0);
    throw InputError({name_},
                     fmt::format("this archive holds {} files, such as {} and {}, but only one table can be "
                                 "read here. Unpack the archive, and name one of the files.",
                                 tables(), in_quotes(members_[0].name), in_quotes(members_[1].name)));
}

InputFile TableFile::input_file() const {
    return {memory_ ? name_ : std::filesystem::absolute(name_).lexically_normal().string(), checksum()};
}

}  // namespace spinwind
