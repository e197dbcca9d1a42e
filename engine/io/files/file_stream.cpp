#include "engine/io/files/file_stream.hpp"

#include <fcntl.h>

#include <system_error>
#include <vector>

namespace spinwind {
namespace {

constexpr std::size_t hashed_at_once = 1 << 20;

}  // namespace

FileStream::FileStream(const std::filesystem::path& path, std::size_t limit) try
    : path_(path), file_(path, O_RDONLY), opened_(file_.state()) {
    check_file_size(path, opened_.size, limit);
} catch (const std::system_error& error) {
    fail_to_read(path, error.code());
}

void FileStream::read_at(std::size_t offset, std::span<char> buffer) const try {
    mann::check_stop();
    if (file_.read_at(offset, buffer) != buffer.size()) fail_as_rewritten(path_);
} catch (const std::system_error& error) {
    fail_to_read(path_, error.code());
}

std::size_t FileStream::read(std::span<char> buffer) {
    buffer = buffer.first(std::min(buffer.size(), opened_.size - offset_));
    read_at(offset_, buffer);
    if (!buffer.empty()) add_to_hash({buffer.data(), buffer.size()});
    offset_ += buffer.size();
    return buffer.size();
}

/// On a CPU without SHA instructions this takes half as long as parsing the bytes, so it goes on beside that.
void FileStream::add_to_hash(std::string_view bytes) {
    if (hashed_.valid()) hashed_.get();
    if (bytes.size() <= hashed_at_once) return hash_.add(bytes);
    unhashed_.assign(bytes);
    hashed_ = std::async(std::launch::async, [this] { hash_.add(unhashed_); });
}

void FileStream::finish() {
    if (hashed_.valid()) hashed_.get();
    std::string().swap(unhashed_);
    checksum_ = hash_.finish();
    if (file_.state() == opened_) return;
    Sha256 again;
    std::vector<char> piece(hashed_at_once);
    for (std::size_t offset = 0; offset < opened_.size; offset += piece.size()) {
        piece.resize(std::min(piece.size(), opened_.size - offset));
        read_at(offset, piece);
        again.add({piece.data(), piece.size()});
    }
    if (again.finish() != checksum_) fail_as_rewritten(path_);
}

std::string FileStream::start(std::size_t count) const {
    std::string bytes(std::min(count, opened_.size), '\0');
    read_at(0, bytes);
    return bytes;
}

const std::string& FileStream::checksum() {
    if (!checksum_.empty()) return checksum_;
    for (std::vector<char> piece(hashed_at_once); offset_ < opened_.size;) static_cast<void>(read(piece));
    finish();
    return checksum_;
}

}  // namespace spinwind
