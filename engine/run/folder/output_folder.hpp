#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <set>
#include <spinwind/monitor.hpp>
#include <string>
#include <vector>

#include "engine/run/folder/lock_file.hpp"
#include "engine/run/folder/written_files.hpp"

namespace spinwind {

class WrittenFiles;

/// What a command is going to write, and what it reads.
struct OutputPlan {
    std::filesystem::path folder;
    std::string claim;  ///< Two runs with the same claim exclude each other.
    std::string kind;   ///< As in "simulation". A file is replaced only by one of its own kind.
    std::set<std::string> names;
    std::vector<std::filesystem::path> inputs;
    /// Files that an earlier run of this kind may have left, and that go unless this run writes them anew.
    std::set<std::string> outdated{};
    /// For a file that the folder's list lacks: whether its contents prove that it is spinwind's and
    /// unchanged.
    std::function<bool(const std::filesystem::path&)> is_recognised{};
    std::string other_stored_kind{};  ///< An HDF5 file of this kind counts as one of `kind`.
};

/// The only code that replaces or removes a file in a user's folder. It does so only if spinwind wrote the
/// file and nobody has changed it since. Any other file that is in the way is kept under another name, with a
/// warning. An input is never touched.
class OutputFolder {
public:
    /// Make this before the work starts. It creates and claims the folder, and removes the unfinished files
    /// of killed runs. Throws InputError if the folder cannot be written, if another run holds the claim, or
    /// if a planned file is an input, a folder, or an HDF5 file of another kind.
    OutputFolder(OutputPlan plan, Monitor& monitor);

    [[nodiscard]] Monitor& monitor() const { return *monitor_; }

    [[nodiscard]] const OutputPlan& plan() const { return plan_; }

    /// For files whose names are known only after the work. Throws InputError as the constructor does.
    void plan_also(const std::set<std::string>& names);

    /// For files that are known to be outdated only after the work.
    void plan_removal(std::set<std::string> names) { plan_.outdated.merge(names); }

    /// For a folder within one that stays claimed. A claim keeps a file open, and a run may have thousands of
    /// them.
    void release_claim() { claim_.reset(); }

    /// Of one of the planned names.
    [[nodiscard]] std::filesystem::path path_of(const std::string& name) const;

    /// A whole file on the disk, and the name that it is to get.
    struct NewFile {
        std::filesystem::path source;
        std::string name, checksum;
    };

    /// Gives a set of files their names, lists them, and removes the outdated ones. A kill may leave the set
    /// incomplete, but never with old and new files side by side. A first file that is ours
    /// is replaced in one step.
    void publish(const std::vector<NewFile>& files) const;

    /// For a file that needs no place in the list: the plan recognises it, or it is never to be replaced.
    void place_unlisted(const std::filesystem::path& source, const std::string& name) const;
    void remove_if_recognised(const std::string& name) const;

    /// Adds `ending` to the file's name, with a number if that name is taken. Returns the new path.
    [[nodiscard]] std::filesystem::path set_aside(const std::string& name, const std::string& ending) const;

private:
    void check_planned_files() const;
    void remove_abandoned_files() const;
    [[nodiscard]] bool is_input(const std::filesystem::path& file) const;
    [[nodiscard]] bool is_ours(const std::string& name, const WrittenFiles& written) const;
    [[nodiscard]] bool is_in_the_way(const NewFile& file, const WrittenFiles& written) const;
    void keep_users_file(const std::string& name) const;

    OutputPlan plan_;
    Monitor* monitor_;
    std::optional<LockFile> claim_;
};

/// For a folder that spinwind names itself. Throws InputError if it is a symbolic link.
void refuse_link(const std::filesystem::path& folder);

/// Throws InputError if `file` is one of the inputs, under whatever name.
void refuse_to_replace_input(const std::filesystem::path& file,
                             const std::vector<std::filesystem::path>& inputs);

}  // namespace spinwind
