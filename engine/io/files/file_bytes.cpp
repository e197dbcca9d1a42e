#include "engine/io/files/file_bytes.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <vector>

#include "engine/core/error.hpp"
#include "engine/core/words.hpp"
#include "engine/io/files/file.hpp"
#include "mann/simd/pages.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

constexpr std::size_t piece_bytes = 1 << 16;

/// For a pipe, which has no size.
std::string read_to_end(const File& file, const std::filesystem::path& path, std::size_t limit) {
    std::string bytes;
    std::vector<char> piece(piece_bytes);
    while (const std::size_t count = file.read(piece)) {
        mann::check_stop();
        bytes.append(piece.data(), count);
        check_file_size(path, bytes.size(), limit);
    }
    return bytes;
}

/// False if the file ends too soon. Most of the time goes into fresh memory, so all threads share the work.
bool read_in_parts(const File& file, std::span<char> buffer) {
    constexpr std::size_t part_bytes = 4 << 20;
    if (buffer.size() <= part_bytes) return file.read_at(0, buffer) == buffer.size();
    std::atomic<std::size_t> total = 0;
    mann::parallel_for((buffer.size() + part_bytes - 1) / part_bytes, [&](std::size_t part) {
        const std::size_t offset = part * part_bytes;
        total += file.read_at(offset, buffer.subspan(offset, std::min(part_bytes, buffer.size() - offset)));
    });
    return total == buffer.size();
}

bool still_starts_with(const File& file, std::string_view bytes) {
    std::vector<char> piece(piece_bytes);
    for (std::size_t offset = 0; offset < bytes.size(); offset += piece.size()) {
        const std::string_view found(piece.data(), file.read_at(offset, piece));
        if (!found.starts_with(bytes.substr(offset, piece.size()))) return false;
    }
    return true;
}

}  // namespace

SharedBytes::SharedBytes(std::string bytes) {
    const auto kept = std::make_shared<std::string>(std::move(bytes));
    view = *kept;
    owner = kept;
}

SharedBytes::SharedBytes(const std::filesystem::path& file, std::size_t limit) try {
    const File opened(file, O_RDONLY);
    const auto before = opened.state();
    if (before.is_folder) throw InputError({file.string()}, "this is a folder. Name a file.");
    if (!before.is_regular || before.size == 0) {
        *this = SharedBytes(read_to_end(opened, file, limit));
        return;
    }
    const std::size_t size = before.size;
    check_file_size(file, size, limit);
    if (!read_in_parts(opened, allocate(size))) fail_as_rewritten(file);
    if (opened.state() != before && !still_starts_with(opened, view)) fail_as_rewritten(file);
} catch (const std::system_error& error) {
    fail_to_read(file, error.code());
}

std::span<char> SharedBytes::allocate(std::size_t size) {
    const std::shared_ptr<char> buffer(static_cast<char*>(operator new(size)),
                                       [](char* start) { operator delete(start); });
    mann::prefer_huge_pages(buffer.get(), size);
    owner = buffer;
    view = {buffer.get(), size};
    return {buffer.get(), size};
}

void check_file_size(const std::filesystem::path& file, std::size_t size, std::size_t limit) {
    if (size <= limit) return;
    throw InputError(
        {file.string()},
        fmt::format("the file is larger than the limit of {}. Check that it is the right file, or "
                    "split it.",
                    size_text(static_cast<double>(limit))));
}

std::string read_bytes(const std::filesystem::path& file, std::size_t limit) {
    return std::string(SharedBytes(file, limit).view);
}

void fail_to_read(const std::filesystem::path& file, std::error_code cause) {
    throw InputError({file.string()},
                     "cannot read the file: " + cause.message() + ". Check its path and permissions.");
}

void fail_as_rewritten(const std::filesystem::path& file) {
    throw InputError({file.string()},
                     "the file was changed while it was read. Wait until the other program has finished "
                     "writing it, or use a copy.");
}

}  // namespace spinwind
