#pragma once

namespace spinwind {

/// From here on SIGTERM, SIGINT and SIGUSR1 do nothing but set a flag.
void catch_stop_signals();

[[nodiscard]] bool stop_signalled();

}  // namespace spinwind
