#include "engine/io/file_bytes.hpp"

#include <fmt/format.h>

#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "engine/core/error.hpp"
#include "engine/core/words.hpp"
#include "engine/io/file.hpp"

namespace spinwind {

std::string read_bytes(const std::filesystem::path& file, std::size_t limit) {
    const Location where{file.string()};
    std::error_code error;
    if (std::filesystem::is_directory(file, error)) throw InputError(where, "this is a folder. Name a file.");
    std::ifstream stream(file, std::ios::binary);
    if (!stream) {
        throw InputError(where, fmt::format("cannot read the file: {}. Check its path and permissions.",
                                            std::generic_category().message(errno)));
    }
    const auto check_size = [&](std::uintmax_t size) {
        if (size <= limit) return;
        throw InputError(where,
                         fmt::format("the file is larger than the limit of {}. Check that it is the right "
                                     "file, or split it.",
                                     size_text(static_cast<double>(limit))));
    };
    std::string bytes;
    if (const auto size = std::filesystem::file_size(file, error); !error) {  // a pipe has no size
        check_size(size);
        bytes.reserve(size);
    }
    for (std::array<char, 1 << 16> chunk{}; stream.read(chunk.data(), chunk.size()).gcount() > 0;) {
        bytes.append(chunk.data(), stream.gcount());
        check_size(bytes.size());
    }
    if (stream.bad()) throw InputError(where, "reading the file failed part of the way. Check the disk.");
    return bytes;
}

SharedBytes::SharedBytes(std::string bytes) {
    const auto kept = std::make_shared<std::string>(std::move(bytes));
    view = *kept;
    owner = kept;
}

SharedBytes::SharedBytes(const std::filesystem::path& file, std::size_t limit) {
    std::error_code error;
    if (const auto size = std::filesystem::file_size(file, error); error || size < 1 << 20 || size > limit) {
        *this = SharedBytes(read_bytes(file, limit));
        return;
    }
    const auto mapped = std::make_shared<MappedFile>(file);
    view = mapped->bytes();
    owner = mapped;
}

}  // namespace spinwind
