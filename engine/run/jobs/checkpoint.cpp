#include "engine/run/jobs/checkpoint.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <system_error>
#include <utility>

#include "engine/io/files/file.hpp"
#include "engine/run/folder/staged_files.hpp"

namespace spinwind {
namespace {

namespace fs = std::filesystem;

constexpr double seconds_between_saves = 2;
constexpr std::size_t bytes_at_once = 1 << 19;
constexpr std::size_t bytes_between_syncs = 1 << 26;

}  // namespace

Checkpoint::Checkpoint(const OutputFolder& folder, std::string name, JobFileHeader header)
    : folder_(&folder), name_(std::move(name)), path_(folder.path_of(name_)), header_(std::move(header)) {}

void Checkpoint::resume(const SweepPlan& plan) {
    if (!fs::exists(path_)) {
        folder_->monitor().note("There is no checkpoint, so the run starts from the beginning.");
        return;
    }
    JobFile file = read_job_file(path_);
    if (!file.header) {
        folder_->monitor().warning(
            path_.string() +
            ": the start of the checkpoint is damaged, so the run starts from the beginning.");
        return;
    }
    require_same_run(path_, *file.header, header_);
    if ((file.header->shard != header_.shard && !file.records.empty()) || !file.follows(plan))
        throw InputError({path_.string()}, "the checkpoint holds jobs of another run. Leave out --resume.");
    if (file.sound_bytes < file.bytes) {
        folder_->monitor().warning(
            fmt::format("{}: the checkpoint is cut off or damaged after byte {} of {}. The jobs after that "
                        "point are run again.",
                        path_.string(), file.sound_bytes, file.bytes));
    }
    jobs_ = file.records.size();
    folder_->monitor().note(fmt::format("Resuming with {} finished jobs.", jobs_));
    sound_bytes_ = file.sound_bytes;
    earlier_ = std::move(file);
}

void Checkpoint::restore(const SweepPlan& plan, Batch& batch) const {
    if (earlier_.header) earlier_.restore(plan, batch);
}

void Checkpoint::set_earlier_aside() const {
    if (!fs::exists(path_)) return;
    const auto aside = folder_->set_aside(name_, ".old");
    folder_->monitor().warning(
        fmt::format("the run starts from the beginning, because --resume is not given. The earlier "
                    "checkpoint is kept as {}.",
                    aside.string()));
}

void Checkpoint::write(const std::vector<StoredJob>& jobs) {
    if (sound_bytes_ == 0) {
        const std::string start = job_file_start(header_);
        write_unlisted(*folder_, name_, start);
        sound_bytes_ = start.size();
    }
    std::size_t written = 0;
    try {
        // Appending to a file that someone has cut or replaced would leave a hole or a mixture.
        if (fs::file_size(path_) < sound_bytes_) throw std::system_error(EIO, std::generic_category());
        fs::resize_file(path_, sound_bytes_);  // drops a torn end
        File file(path_, O_WRONLY | O_APPEND);
        std::string records;
        std::size_t synced = 0;
        for (const StoredJob& job : jobs) {
            if (is_needless_) return;
            records += job_record(job);
            if (records.size() < bytes_at_once && &job != &jobs.back()) continue;
            file.write(records);
            written += records.size();
            records.clear();
            if (written - synced < bytes_between_syncs && &job != &jobs.back()) continue;
            // A finished run must wait for the sync under way, and for the cached part of the file to be
            // freed.
            file.sync();
            file.leave_cache();
            synced = written;
        }
        if (jobs.empty()) file.sync();
        file.close();
    } catch (const std::system_error& error) {
        throw std::runtime_error(
            fmt::format("{}: cannot save the finished jobs: {}. The jobs that were saved earlier are kept.",
                        path_.string(), error.code().message()));
    }
    sound_bytes_ += written;
}

void Checkpoint::take_pending() {
    if (being_saved_.empty()) being_saved_.swap(pending_);
    being_saved_.insert(being_saved_.end(), pending_.begin(), pending_.end());
    pending_.clear();
}

void Checkpoint::start_saving() {
    take_pending();
    saving_ = std::async(std::launch::async, [this] { write(being_saved_); });
}

bool Checkpoint::is_saving() const {
    return saving_.valid() && saving_.wait_for(std::chrono::seconds(0)) != std::future_status::ready;
}

void Checkpoint::finish_saving() {
    if (!saving_.valid()) return;
    try {
        saving_.get();
        being_saved_.clear();
    } catch (const std::runtime_error& error) {
        warn_once(error);
    }
}

void Checkpoint::warn_once(const std::runtime_error& error) {
    if (!std::exchange(warned_, true))
        folder_->monitor().warning(fmt::format("{} The run continues.", error.what()));
}

void Checkpoint::save_when_due() {
    if (since_save_.seconds() < seconds_between_saves || pending_.empty()) return;
    if (is_saving()) return;
    finish_saving();
    since_save_ = {};
    start_saving();
}

void Checkpoint::save() {
    finish_saving();
    take_pending();
    write(std::exchange(being_saved_, {}));
}

void Checkpoint::let_go() {
    finish_saving();
    take_pending();
    const auto unsaved = std::exchange(being_saved_, {});
    try {
        write(unsaved);
    } catch (const std::runtime_error& error) {
        warn_once(error);
        jobs_ -= unsaved.size();
    }
}

void Checkpoint::keep_until_finished() {
    if (!is_saving()) {
        finish_saving();
        if (sound_bytes_ > 0) start_saving();
        return;
    }
    // The reduction must not wait for a slow disk.
    saving_ = std::async(std::launch::async, [this, earlier = std::move(saving_),
                                              rest = std::exchange(pending_, {})]() mutable {
        const std::size_t earlier_jobs = being_saved_.size();
        earlier.wait();
        being_saved_.insert(being_saved_.end(), rest.begin(), rest.end());
        earlier.get();
        being_saved_.erase(being_saved_.begin(),
                           being_saved_.begin() + static_cast<std::ptrdiff_t>(earlier_jobs));
        write(being_saved_);
    });
}

void Checkpoint::rename(const std::string& name) const {
    folder_->place_unlisted(path_, name);
}

void Checkpoint::remove() {
    is_needless_ = true;
    finish_saving();
    folder_->remove_if_recognised(name_);
}

}  // namespace spinwind
