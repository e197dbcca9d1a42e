#pragma once

#include <functional>
#include <spinwind/monitor.hpp>
#include <string>
#include <vector>

#include "engine/core/dataset.hpp"

namespace spinwind {

/// Runs `work` so that it ends by throwing Stopped when the monitor asks for that. Its parallel loops get
/// `threads` threads. With 0 they get those of any work around it, or else all that the process may use.
void run_stoppable(const Monitor& monitor, std::size_t threads, const std::function<void()>& work);

/// For a step that must be finished even after a request to stop, such as saving a checkpoint.
void run_unstoppable(const std::function<void()>& work);

/// To the variable "warning", which exists only if there are any.
void add_warnings(const std::vector<std::string>& warnings, Dataset& dataset);

/// Passes everything on to another monitor, and keeps the warnings.
class WarningKeeper final : public Monitor {
public:
    explicit WarningKeeper(Monitor& outer) : outer_(&outer) {}

    void warning(const std::string& text) override { outer_->warning(warnings_.emplace_back(text)); }
    void note(const std::string& text) override { outer_->note(text); }
    void progress(double done, double total) override { outer_->progress(done, total); }
    [[nodiscard]] bool stop_requested() const override { return outer_->stop_requested(); }

    [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

    void add_to(Dataset& dataset) const { add_warnings(warnings_, dataset); }

private:
    Monitor* outer_;
    std::vector<std::string> warnings_;
};

/// The frame of every piece of work: it can be stopped, and its warnings end up in its Dataset.
[[nodiscard]] Dataset compute(Monitor& monitor, std::size_t threads,
                              const std::function<Dataset(Monitor&)>& work);

}  // namespace spinwind
