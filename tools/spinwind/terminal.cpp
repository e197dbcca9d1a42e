#include "tools/spinwind/terminal.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <utility>

#include "engine/core/words.hpp"

namespace spinwind {
namespace {

std::atomic<bool> signalled = false;

}  // namespace

TerminalMonitor::TerminalMonitor() : on_terminal_(isatty(STDERR_FILENO) == 1) {}

void TerminalMonitor::note(const std::string& text) {
    clear_bar();
    say(text);
}

bool TerminalMonitor::stop_requested() const {
    return signalled;
}

bool TerminalMonitor::is_due(double seconds_since, double share_since) const {
    return on_terminal_ ? seconds_since >= 0.1 : StandardErrorMonitor::is_due(seconds_since, share_since);
}

void TerminalMonitor::show_progress(double share, const std::string& text) {
    if (!on_terminal_) return say(text);
    constexpr std::size_t width = 30;
    draw(fmt::format("\r[{:-<{}}] {}\x1b[K", std::string(static_cast<std::size_t>(share * width), '#'), width,
                     text));
    has_bar_ = true;
}

void TerminalMonitor::clear_bar() {
    if (std::exchange(has_bar_, false)) draw("\r\x1b[K");
}

void catch_stop_signals() {
    struct sigaction action {};
    action.sa_handler = [](int /*signal*/) { signalled = true; };
    action.sa_flags = SA_RESTART;
    for (const int signal : {SIGTERM, SIGINT, SIGUSR1}) sigaction(signal, &action, nullptr);
}

void show(std::string_view text) {
    // A script may read a path from us, and then needs its bytes even if they are not UTF-8.
    const bool keeps_bytes = !is_utf8(text) && isatty(STDOUT_FILENO) != 1;
    const std::string shown = keeps_bytes ? std::string(text) : printable_lines(text);
    std::fwrite(shown.data(), 1, shown.size(), stdout);
}

bool finish_standard_output() {
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) return false;
    const int copy = dup(STDOUT_FILENO);  // NFS reports a full disk when any descriptor of the file is closed
    return copy < 0 || close(copy) == 0 || errno == EINTR;
}

}  // namespace spinwind
