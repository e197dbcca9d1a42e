#pragma once

#include <string>
#include <string_view>

#include "engine/run/standard_error.hpp"

namespace spinwind {

/// Prints on standard error, with a progress bar if that is a terminal. It stops the work after a signal.
class TerminalMonitor final : public StandardErrorMonitor {
public:
    TerminalMonitor();
    TerminalMonitor(const TerminalMonitor&) = delete;
    TerminalMonitor& operator=(const TerminalMonitor&) = delete;
    ~TerminalMonitor() override { clear_bar(); }

    void note(const std::string& text) override;
    [[nodiscard]] bool stop_requested() const override;

private:
    [[nodiscard]] bool is_due(double seconds_since, double share_since) const override;
    void show_progress(double share, const std::string& text) override;
    void clear_bar();

    bool on_terminal_;
    bool has_bar_ = false;
};

/// From here on SIGTERM, SIGINT and SIGUSR1 ask the work to stop. Until then they end the process at once.
void catch_stop_signals();

/// Prints a result on standard output, with its control characters escaped. A failure shows in
/// `finish_standard_output`.
void show(std::string_view text);

/// False if any of the results could not be written.
[[nodiscard]] bool finish_standard_output();

}  // namespace spinwind
