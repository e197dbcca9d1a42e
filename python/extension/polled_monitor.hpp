#pragma once

#include <atomic>
#include <mutex>
#include <spinwind/monitor.hpp>
#include <string>
#include <utility>
#include <vector>

namespace spinwind::python {

/// Keeps what the work says until Python's thread fetches it. So the work never waits for the GIL.
class PolledMonitor final : public Monitor {
public:
    struct News {
        std::vector<std::string> warnings, notes;  ///< Since they were last fetched.
        double done = 0, total = 0;
    };

    void warning(const std::string& text) override {
        const std::scoped_lock lock(mutex_);
        news_.warnings.push_back(text);
    }

    void note(const std::string& text) override {
        const std::scoped_lock lock(mutex_);
        news_.notes.push_back(text);
    }

    void progress(double done, double total) override {
        const std::scoped_lock lock(mutex_);
        news_.done = done;
        news_.total = total;
    }

    [[nodiscard]] bool stop_requested() const override { return is_stopped_.load(std::memory_order_relaxed); }
    void stop() { is_stopped_ = true; }

    [[nodiscard]] News fetch() {
        const std::scoped_lock lock(mutex_);
        return std::exchange(news_, {{}, {}, news_.done, news_.total});
    }

private:
    std::mutex mutex_;
    News news_;
    std::atomic<bool> is_stopped_ = false;
};

}  // namespace spinwind::python
