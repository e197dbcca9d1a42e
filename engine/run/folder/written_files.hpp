#pragma once

#include <filesystem>
#include <set>
#include <string>

namespace spinwind {

/// A folder's list of the files that spinwind has written there, each with its kind and checksum. Losing the
/// list does no harm: the files then count as the user's. docs/your-files.md describes its format.
class WrittenFiles {
public:
    static constexpr const char* file_name = ".spinwind-files";

    /// The list is empty if the folder has none that can be read.
    explicit WrittenFiles(std::filesystem::path folder);

    [[nodiscard]] bool lists(const std::string& name, const std::string& kind) const;
    [[nodiscard]] bool lists(const std::string& name, const std::string& kind,
                             const std::string& checksum) const;

    /// A name may have several checksums, while its file is being replaced.
    void add(const std::string& name, const std::string& kind, const std::string& checksum);
    void forget(const std::string& name);
    void forget_absent_files();

    /// Removes the list itself, if it is spinwind's and names no file.
    void remove_if_empty() const;

    /// Throws std::system_error, also if the user has a file of that name.
    void save() const;

private:
    std::filesystem::path folder_;
    std::set<std::string> lines_;
    bool is_users_file_ = false;
};

}  // namespace spinwind
