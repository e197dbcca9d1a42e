#include "hardware/log/log_writer.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <utility>

#include "engine/run/folder/staged_files.hpp"
#include "hardware/log/recorded_log.hpp"

namespace spinwind {

std::string compact_time(Time time) {
    std::string text = time_text(time, 0);
    std::erase_if(text, [](char letter) { return letter == '-' || letter == ':'; });
    return text;
}

void LogWriter::open(Time start) {
    close();
    path_ = folder_ / (compact_time(start) + ".log");
    for (int number = 2; std::filesystem::exists(path_); ++number)
        path_ = folder_ / fmt::format("{}_{}.log", compact_time(start), number);
    writing(path_, [this] {
        file_ = std::make_shared<File>(path_, O_WRONLY | O_CREAT | O_EXCL);
        file_->write(fmt::format("{}{}\n", log_signature, log_format_version));
        sync_folder(folder_);
    });
    place_ = {number_of_(path_.string()), 1};
    ends_ = start - start.time_since_epoch() % rotation_ + rotation_;
}

LogPlace LogWriter::append(Time arrival, bool is_event, std::string_view bytes) {
    // A file ends between telegrams, unless the line carries nothing but noise.
    if (!file_ || arrival >= ends_ + std::chrono::seconds(within_line_ ? 5 : 0)) open(arrival);
    writing(path_, [&] { file_->write(log_line(arrival, is_event, bytes)); });
    within_line_ = !is_event && !bytes.ends_with('\n') && !bytes.ends_with('\r');
    is_synced_ = false;
    ++place_.line;
    return place_;
}

void LogWriter::sync_when_due() {
    if (is_synced_ || since_sync_.seconds() < 0.8) return;
    if (syncing_.valid() && syncing_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return;
    if (syncing_.valid()) writing(path_, [this] { syncing_.get(); });
    syncing_ = std::async(std::launch::async, [file = file_] { file->sync(); });
    is_synced_ = true;
    since_sync_ = {};
}

void LogWriter::close() {
    writing(path_, [this] {
        if (syncing_.valid()) syncing_.get();
        if (!file_) return;
        file_->sync();
        std::exchange(file_, nullptr)->close();
    });
}

}  // namespace spinwind
