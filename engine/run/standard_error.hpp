#pragma once

#include <spinwind/monitor.hpp>
#include <string>
#include <string_view>

#include "engine/core/statistics.hpp"
#include "engine/core/stopwatch.hpp"

namespace spinwind {

/// For a caller that brings no monitor of its own. It prints on standard error, and never stops the work.
class StandardErrorMonitor : public Monitor {
public:
    void warning(const std::string& text) override;
    void note(const std::string& text) override;
    void progress(double done, double total) override;

protected:
    /// A log gets a line for each tenth, but at most one a second and at least one in five minutes.
    [[nodiscard]] virtual bool is_due(double seconds_since, double share_since) const;
    virtual void show_progress(double share, const std::string& text);

private:
    double done_before_ = no_value, last_done_ = 0;
    Stopwatch clock_;
    double shown_at_ = 0, shown_share_ = 0;
};

/// Prints a line on standard error, with its control characters escaped. The work goes on if that cannot be
/// written.
void say(std::string_view line);

/// As `say`, but for our own text with cursor movements: it is not escaped, and gets no line end.
void draw(std::string_view text);

}  // namespace spinwind
