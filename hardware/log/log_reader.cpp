#include "hardware/log/log_reader.hpp"

#include <fcntl.h>

#include <algorithm>
#include <fstream>
#include <system_error>
#include <utility>

#include "engine/core/error.hpp"
#include "engine/io/files/file_bytes.hpp"
#include "engine/io/files/packed.hpp"
#include "engine/io/files/text.hpp"
#include "hardware/log/recorded_log.hpp"

namespace spinwind {
namespace {

/// It may be a pipe, or grow while it is read.
class PlainLog final : public ByteStream {
public:
    explicit PlainLog(const std::filesystem::path& file) : path_(file), stream_(file, std::ios::binary) {
        if (!stream_) fail_to_read(file, {errno, std::generic_category()});
        std::error_code no_size;
        if (const auto size = std::filesystem::file_size(file, no_size); !no_size) bytes_to_come_ = size;
    }

    std::size_t read(std::span<char> buffer) override {
        const std::size_t count = stream_.read(buffer.data(), std::ssize(buffer)).gcount();
        if (stream_.bad())
            throw InputError({path_.string()},
                             "an error occurred in the middle of reading this file. Check the disk.");
        bytes_to_come_ -= std::min(bytes_to_come_, count);
        if (stream_.eof() && bytes_to_come_ > 0) fail_as_rewritten(path_);
        return count;
    }

private:
    std::filesystem::path path_;
    std::ifstream stream_;
    std::size_t bytes_to_come_ = 0;  ///< Of those that the file had when it was opened.
};

std::shared_ptr<ByteStream> only_log_in_zip(const std::filesystem::path& file) try {
    const ZipArchive archive(File(file, O_RDONLY), file.string());
    const auto logs =
        archive.is_workbook() ? std::vector<ZipArchive::Member>{} : archive.data_files(max_streamed_bytes);
    if (logs.size() == 1) return archive.open(logs.front());
    throw InputError({file.string()},
                     "this is a workbook, or an archive that does not hold exactly one log. Unpack it, or "
                     "save it as text.");
} catch (const std::system_error& error) {
    fail_to_read(file, error.code());
}

std::shared_ptr<ByteStream> open_log(const std::filesystem::path& file) {
    const auto plain = std::make_shared<PlainLog>(file);
    std::string start(4, '\0');
    start.resize(plain->read(start));
    if (is_zip_archive(start)) return only_log_in_zip(file);
    auto whole = std::make_shared<ResumedStream>(start, plain);
    return is_gzip(start) ? gunzipped(whole, file.string(), max_streamed_bytes) : whole;
}

}  // namespace

LogReader::LogReader(const std::filesystem::path& file) : stream_(open_log(file)) {
    read_piece();
    if (piece_.starts_with("\xef\xbb\xbf")) piece_.erase(0, 3);
    is_recorded_ = piece_.starts_with(log_signature);
    if (is_recorded_ && piece_.substr(log_signature.size(), piece_.find_first_of("\r\n") -
                                                                log_signature.size()) != log_format_version)
        throw InputError({file.string(), 1},
                         "this version of spinwind does not know the log's format. Use a newer version.");
}

void LogReader::read_piece() {
    piece_.resize(std::size_t{1} << 18);
    piece_.resize(stream_->read(piece_));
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
