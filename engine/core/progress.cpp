#include "engine/core/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <string>

#include "engine/core/terminal.hpp"
#include "engine/core/words.hpp"

namespace spinwind {

Progress::Progress(double done_before)
    : on_terminal_(isatty(STDERR_FILENO) == 1), done_before_(done_before) {}

Progress::~Progress() {
    if (bar_drawn_) draw("\r\x1b[K");
}

void Progress::update(double done, double total) {
    const double now = clock_.seconds();
    const double share = std::clamp(done / total, 0.0, 1.0);
    const double since = now - shown_at_;
    // A log gets a line for each tenth, but at most one a second and at least one in five minutes.
    const bool due =
        on_terminal_ ? since >= 0.1 : (since >= 1 && share >= shown_share_ + 0.1) || since >= 300;
    if (!due || done <= done_before_) return;
    shown_at_ = now;
    shown_share_ = share;
    const auto text = fmt::format("{:3.0f} % done, {} left", 100 * share,
                                  duration_text(now * std::max(0.0, total - done) / (done - done_before_)));
    constexpr std::size_t width = 30;
    const std::string bar(static_cast<std::size_t>(share * width), '#');
    const auto line = on_terminal_ ? fmt::format("\r[{:-<{}}] {}\x1b[K", bar, width, text) : text + "\n";
    draw(line);
    bar_drawn_ = on_terminal_;
}

}  // namespace spinwind
