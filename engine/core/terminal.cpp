#include "engine/core/terminal.hpp"

#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <string>

#include "engine/core/words.hpp"

namespace spinwind {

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

void say(std::string_view line) {
    draw(printable_lines(line) + '\n');
}

void warn(std::string_view text) {
    say("warning: " + std::string(text));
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
