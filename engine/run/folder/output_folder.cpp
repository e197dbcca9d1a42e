#include "engine/run/folder/output_folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <system_error>

#include "engine/core/error.hpp"
#include "engine/core/words.hpp"
#include "engine/io/files/fast_checksum.hpp"
#include "engine/io/files/file_endings.hpp"
#include "engine/io/hdf5/hdf5.hpp"
#include "engine/run/folder/partial_files.hpp"
#include "engine/run/folder/written_files.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

namespace fs = std::filesystem;

/// A symbolic link counts as itself, not as what it points to.
fs::file_status own_status(const fs::path& path) {
    std::error_code ignored;
    return fs::symlink_status(path, ignored);
}

/// Empty for a file that cannot be read.
std::string checksum_if_readable(const fs::path& file) {
    try {
        return fast_checksum_of_file(file);
    } catch (const std::system_error&) {
        return "";
    }
}

/// The input that is this very file, also through links. Null if there is none.
const fs::path* input_at(const fs::path& file, const std::vector<fs::path>& inputs) {
    std::error_code ignored;
    if (!fs::is_regular_file(file, ignored)) return nullptr;
    const auto input = std::ranges::find_if(
        inputs, [&](const fs::path& path) { return fs::equivalent(path, file, ignored); });
    return input == inputs.end() ? nullptr : &*input;
}

/// Runs with different claims share a folder's list. If the lock cannot be had, the worst outcome is an entry
/// that is lost, and so a file that is kept without need.
void lock_list(const fs::path& folder, std::optional<LockFile>& lock) {
    try {
        lock.emplace(folder / (std::string(WrittenFiles::file_name) + ".lock"), std::chrono::seconds(10));
    } catch (const std::system_error&) {
        return;  // the run goes on without it
    }
}

/// The results matter more than their list, so a failure is only returned.
std::error_code try_to_save(const WrittenFiles& written) {
    try {
        written.save();
        return {};
    } catch (const std::system_error& error) {
        return error.code();
    }
}

}  // namespace

OutputFolder::OutputFolder(OutputPlan plan, Monitor& monitor) : plan_(std::move(plan)), monitor_(&monitor) {
    const Location where{plan_.folder.empty() ? "." : plan_.folder.string()};
    try {
        const auto format = format_named_by(plan_.folder);
        if (fs::create_directories(where.source) && !format.empty())
            monitor_->warning(
                fmt::format("{} is created as a folder, although the ending of its name belongs to {}.",
                            where.source, format));
        claim_.emplace(plan_.folder / ("." + plan_.claim + ".lock"));
    } catch (const std::system_error& error) {
        if (error.code() == std::errc::operation_would_block)
            throw InputError(where,
                             "another run is writing these files in this folder. Wait for it, or choose "
                             "another folder with -o.");
        throw InputError(where, "cannot write to this folder: " + error.code().message() +
                                    ". Choose another folder with -o.");
    }
    check_planned_files();
    remove_abandoned_files();
}

void OutputFolder::plan_also(const std::set<std::string>& names) {
    plan_.names.insert(names.begin(), names.end());
    check_planned_files();
    remove_abandoned_files();
}

void OutputFolder::check_planned_files() const {
    const WrittenFiles written(plan_.folder / ".");
    for (const auto& name : plan_.names) {
        const auto file = plan_.folder / name;
        if (!fs::exists(own_status(file))) continue;
        if (std::error_code ignored; fs::is_directory(file, ignored))
            throw InputError(
                {file.string()},
                "a folder has the name of this result file. Move the folder, or choose another -o.");
        refuse_to_replace_input(file, plan_.inputs);
        if (!has_hdf5_ending(file) || written.lists(name, plan_.kind)) continue;
        if (const auto kind = stored_kind(file);
            !kind.empty() && kind != plan_.kind && kind != plan_.other_stored_kind) {
            throw InputError({file.string()}, fmt::format("this file holds results of the kind {}, which "
                                                          "would be lost. Choose another place with -o.",
                                                          in_quotes(kind)));
        }
    }
}

void OutputFolder::remove_abandoned_files() const {
    const auto is_claimed = [this](const std::string& name) {
        return plan_.names.contains(name) || plan_.outdated.contains(name);
    };
    std::error_code ignored;
    for (const auto& entry : fs::directory_iterator(plan_.folder / ".", ignored)) {
        if (is_abandoned_partial(entry.path().filename().string(), is_claimed) &&
            fs::is_regular_file(own_status(entry)) && !is_input(entry))
            fs::remove(entry, ignored);
    }
}

fs::path OutputFolder::path_of(const std::string& name) const {
    ensure(plan_.names.contains(name), "a file that is written was planned");
    return plan_.folder / name;
}

bool OutputFolder::is_input(const fs::path& file) const {
    return input_at(file, plan_.inputs) != nullptr;
}

bool OutputFolder::is_ours(const std::string& name, const WrittenFiles& written) const {
    const auto file = plan_.folder / name;
    if (!fs::is_regular_file(own_status(file))) return false;
    if (written.lists(name, plan_.kind) && written.lists(name, plan_.kind, checksum_if_readable(file)))
        return true;
    return plan_.is_recognised && plan_.is_recognised(file);
}

bool OutputFolder::is_in_the_way(const NewFile& file, const WrittenFiles& written) const {
    const auto path = path_of(file.name);
    if (!fs::exists(own_status(path)) || is_ours(file.name, written)) return false;
    if (!fs::is_regular_file(own_status(path))) return true;
    // Nothing is lost with a file that is empty, as mktemp makes them, or that has the new file's bytes.
    const auto size = fs::file_size(path);
    return size > 0 && (size != fs::file_size(file.source) || checksum_if_readable(path) != file.checksum);
}

fs::path OutputFolder::set_aside(const std::string& name, const std::string& ending) const {
    const std::string stem = path_of(name).string() + ending;
    fs::path aside = stem;
    for (int number = 2; fs::exists(own_status(aside)); ++number) aside = stem + std::to_string(number);
    fs::rename(path_of(name), aside);
    return aside;
}

void OutputFolder::keep_users_file(const std::string& name) const {
    monitor_->warning(
        fmt::format("{} was changed, or spinwind cannot tell that it wrote this file. It is kept as {}.",
                    path_of(name).string(), set_aside(name, ".kept").string()));
}

void OutputFolder::publish(const std::vector<NewFile>& files) const {
    const auto folder = plan_.folder / ".";
    // All is decided before anything moves, as a file may be recognised by another one of its set.
    const WrittenFiles before(folder);
    std::vector<std::string> to_keep;
    std::vector<std::string> to_remove;
    for (const auto& file : files) {
        if (is_in_the_way(file, before)) {
            to_keep.push_back(file.name);
        } else if (&file != &files.front()) {
            to_remove.push_back(file.name);
        }
    }
    for (const auto& name : plan_.outdated) {
        const auto path = plan_.folder / name;
        if (std::ranges::count(files, name, &NewFile::name) > 0 || !fs::exists(own_status(path)) ||
            is_input(path))
            continue;
        if (is_ours(name, before)) {
            to_remove.push_back(name);
        } else {
            monitor_->warning(path.string() +
                              " is not a result of this run. It is left as it is, because it may be yours.");
        }
    }

    mann::check_stop();  // for the last time, as a set of files moves as a whole
    std::optional<LockFile> list_lock;
    lock_list(folder, list_lock);
    WrittenFiles written(folder);
    for (const auto& file : files) written.add(file.name, plan_.kind, file.checksum);
    try_to_save(written);  // after a kill, both the old and the new files are known

    for (const auto& name : to_keep) keep_users_file(name);
    for (const auto& name : to_remove) fs::remove(plan_.folder / name);
    if (files.size() > 1) sync_folder(folder);
    for (const auto& file : files) fs::rename(file.source, path_of(file.name));

    written.forget_absent_files();
    for (const auto& file : files) {
        written.forget(file.name);
        written.add(file.name, plan_.kind, file.checksum);
    }
    if (const auto failure = try_to_save(written)) {
        monitor_->warning(
            fmt::format("{}: cannot write the list of spinwind's files: {}. The results are complete, but "
                        "the next run may rename these files instead of replacing them.",
                        (plan_.folder / WrittenFiles::file_name).string(), failure.message()));
    }
    sync_folder(folder);
}

void OutputFolder::place_unlisted(const fs::path& source, const std::string& name) const {
    const auto path = path_of(name);
    if (fs::exists(own_status(path)) &&
        is_in_the_way({source, name, fast_checksum_of_file(source)}, WrittenFiles(plan_.folder / ".")))
        keep_users_file(name);
    fs::rename(source, path);
    sync_folder(plan_.folder);
}

void OutputFolder::remove_if_recognised(const std::string& name) const {
    if (is_ours(name, WrittenFiles(plan_.folder / "."))) fs::remove(path_of(name));
}

void refuse_link(const fs::path& folder) {
    if (fs::is_symlink(folder))
        throw InputError({folder.string()},
                         "this is a link, which may lead to other results. Remove it, or choose another -o.");
}

void refuse_to_replace_input(const fs::path& file, const std::vector<fs::path>& inputs) {
    if (const auto* input = input_at(file, inputs)) {
        throw InputError({input->string()},
                         fmt::format("the results would replace this input{}. Choose another place with -o.",
                                     *input == file ? "" : ", which is the same file as " + file.string()));
    }
}

}  // namespace spinwind
