#include "hardware/log/log_reader.hpp"

#include <algorithm>
#include <system_error>
#include <utility>

#include "engine/core/error.hpp"
#include "engine/io/files/file_bytes.hpp"
#include "engine/io/files/text.hpp"
#include "engine/io/table/workbook.hpp"
#include "hardware/log/recorded_log.hpp"

namespace spinwind {

LogReader::LogReader(const std::filesystem::path& file) : path_(file), stream_(file, std::ios::binary) {
    if (!stream_) fail_to_read(file, {errno, std::generic_category()});
    std::error_code no_size;  // as of a pipe
    if (const auto size = std::filesystem::file_size(file, no_size); !no_size) bytes_to_come_ = size;
    read_piece();
    if (piece_.starts_with("\x1f\x8b") || is_zip_archive(piece_))
        throw InputError({file.string()},
                         "this is an archive or a workbook, not a log. Unpack it, or save it as text.");
    if (piece_.starts_with("\xef\xbb\xbf")) piece_.erase(0, 3);
    is_recorded_ = piece_.starts_with(log_signature);
    if (is_recorded_ && piece_.substr(log_signature.size(), piece_.find_first_of("\r\n") -
                                                                log_signature.size()) != log_format_version)
        throw InputError({file.string(), 1},
                         "this spinwind does not know the log's format. Use a newer one.");
}

void LogReader::read_piece() {
    piece_.resize(std::size_t{1} << 18);
    piece_.resize(stream_.read(piece_.data(), static_cast<std::streamsize>(piece_.size())).gcount());
    if (stream_.bad())
        throw InputError({path_.string()}, "reading the file failed part of the way. Check the disk.");
    bytes_to_come_ -= std::min(bytes_to_come_, piece_.size());
    if (stream_.eof() && bytes_to_come_ > 0) fail_as_rewritten(path_);
    if (const auto encoding = is_first_ ? unicode_encoding(piece_) : ""; encoding.starts_with("UTF-16")) {
        low_byte_ = encoding.ends_with("LE") ? 0 : 1;
        if (piece_.starts_with("\xff\xfe") || piece_.starts_with("\xfe\xff")) piece_.erase(0, 2);
    }
    if (low_byte_ < 0) return;
    for (std::size_t i = 0; i < piece_.size() / 2; ++i)
        piece_[i] = piece_[2 * i + 1 - low_byte_] == 0 ? piece_[2 * i + low_byte_] : '?';
    piece_.resize(piece_.size() / 2);
}

std::string_view LogReader::next() {
    if (!std::exchange(is_first_, false)) read_piece();
    return piece_;
}

}  // namespace spinwind
