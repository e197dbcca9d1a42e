#pragma once

#include <stdexcept>

namespace spinwind {

/// From here on SIGTERM, SIGINT and SIGUSR1 do nothing but set a flag.
void catch_stop_signals();

[[nodiscard]] bool stop_signalled();

struct Interrupted : std::runtime_error {
    Interrupted()
        : std::runtime_error(
              "Stopped by a signal. Unfinished files are removed, and earlier ones untouched.") {}
};

/// For long work that has nothing to save: unwinding removes its unfinished files.
inline void throw_if_stop_signalled() {
    if (stop_signalled()) throw Interrupted();
}

}  // namespace spinwind
