#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>

namespace spinwind {

/// Cuts a stream that comes in pieces into lines, at LF, CR or CR LF. Its memory is bounded: a line is cut
/// off one byte beyond `longest`.
class LineSplitter {
public:
    explicit LineSplitter(std::size_t longest) : longest_(longest) {}

    /// Calls `take` with each line that `bytes` complete, empty ones too.
    template <class Take>
    void feed(std::string_view bytes, Take take) {
        while (!bytes.empty()) {
            if (std::exchange(after_return_, false) && bytes.front() == '\n') bytes.remove_prefix(1);
            auto line = bytes.substr(0, std::min(bytes.size(), longest_ + 1));
            line = line.substr(0, line.find('\n'));
            line = line.substr(0, line.find('\r'));
            bytes.remove_prefix(line.size());
            const bool ends = bytes.starts_with('\n') || bytes.starts_with('\r');
            if (!ends || !unfinished_.empty())
                line = unfinished_ += line.substr(0, longest_ + 1 - unfinished_.size());
            if (!ends) continue;
            after_return_ = bytes.front() == '\r';
            bytes.remove_prefix(1);
            take(line);
            unfinished_.clear();
        }
    }

    /// What has come since the last line end. The next byte then starts a line.
    [[nodiscard]] std::string take_unfinished() { return std::exchange(unfinished_, {}); }

private:
    std::size_t longest_;
    std::string unfinished_;
    bool after_return_ = false;
};

}  // namespace spinwind
