#pragma once

#include <chrono>
#include <filesystem>
#include <optional>

#include "engine/io/files/file.hpp"

namespace spinwind {

/// An empty file that is locked for as long as this lives. The system releases the lock if the process is
/// killed. On a file system without locks it is granted unchecked.
class LockFile {
public:
    /// Waits up to `patience` for another holder. Throws std::system_error, with EWOULDBLOCK if that stays.
    explicit LockFile(std::filesystem::path path, std::chrono::milliseconds patience = {});
    LockFile(const LockFile&) = delete;
    LockFile& operator=(const LockFile&) = delete;
    ~LockFile();

private:
    std::filesystem::path path_;
    std::optional<File> file_;
};

}  // namespace spinwind
