#pragma once

#include <chrono>

namespace spinwind {

class Stopwatch {
public:
    [[nodiscard]] double seconds() const {
        return std::chrono::duration<double>(Clock::now() - start_).count();
    }

private:
    using Clock = std::chrono::steady_clock;
    Clock::time_point start_ = Clock::now();
};

/// Shows on standard error how far the work is and how long it has left: as a bar on a terminal, and as plain
/// lines in a log.
class Progress {
public:
    /// `done_before` was done by an earlier run, and says nothing of this one's pace.
    explicit Progress(double done_before);
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress();

    /// Cheap to call often. The total may change.
    void update(double done, double total);

private:
    bool on_terminal_;
    double done_before_;
    Stopwatch clock_;
    double shown_at_ = 0, shown_share_ = 0;
    bool bar_drawn_ = false;
};

}  // namespace spinwind
