#include "engine/core/stop_signal.hpp"

#include <atomic>
#include <csignal>

namespace spinwind {
namespace {

std::atomic<bool> signalled = false;

}  // namespace

void catch_stop_signals() {
    struct sigaction action {};
    action.sa_handler = [](int /*signal*/) { signalled = true; };
    action.sa_flags = SA_RESTART;
    for (const int signal : {SIGTERM, SIGINT, SIGUSR1}) sigaction(signal, &action, nullptr);
}

bool stop_signalled() {
    return signalled;
}

}  // namespace spinwind
