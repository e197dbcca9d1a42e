#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <string>

#include "engine/core/words.hpp"
#include "engine/run/standard_error.hpp"

namespace spinwind {

void say(std::string_view line) {
    draw(printable_lines(line) + '\n');
}

void StandardErrorMonitor::warning(const std::string& text) {
    note("warning: " + text);
}

void StandardErrorMonitor::note(const std::string& text) {
    say(text);
}

void StandardErrorMonitor::progress(double done, double total) {
    if (std::isnan(done_before_) || done < last_done_) {
        done_before_ = done;
        clock_ = {};
        shown_at_ = shown_share_ = 0;
    }
    last_done_ = done;
    const double now = clock_.seconds();
    const double share = std::clamp(done / total, 0.0, 1.0);
    if (done <= done_before_ || !is_due(now - shown_at_, share - shown_share_)) return;
    shown_at_ = now;
    shown_share_ = share;
    show_progress(share,
                  fmt::format("{:3.0f} % done, {} left", 100 * share,
                              duration_text(now * std::max(0.0, total - done) / (done - done_before_))));
}

bool StandardErrorMonitor::is_due(double seconds_since, double share_since) const {
    return (seconds_since >= 1 && share_since >= 0.1) || seconds_since >= 300;
}

void StandardErrorMonitor::show_progress(double /*share*/, const std::string& text) {
    say(text);
}

void draw(std::string_view text) {
    // A pipe without a reader raises SIGPIPE, which would end the process. It is held back and discarded.
    sigset_t broken_pipe{};
    sigset_t before{};
    sigemptyset(&broken_pipe);
    sigaddset(&broken_pipe, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &broken_pipe, &before);
    if (std::fwrite(text.data(), 1, text.size(), stderr) < text.size() && errno == EPIPE) {
        const timespec at_once{};
        sigtimedwait(&broken_pipe, nullptr, &at_once);
    }
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
}

}  // namespace spinwind
