#pragma once

#include <string_view>

#include "hardware/samples/sample.hpp"

namespace spinwind {

/// A stage on the way from telegrams to statistics.
class SampleSink {
public:
    SampleSink() = default;
    SampleSink(const SampleSink&) = delete;
    SampleSink& operator=(const SampleSink&) = delete;
    virtual ~SampleSink() = default;

    virtual void add(const Sample& sample) = 0;
    /// Is told of what an earlier stage left out.
    virtual void reject(LogPlace place, Fault fault, std::string_view detail) = 0;
    /// Whether the statistics of this time are already written, so that nothing can be added to them.
    [[nodiscard]] virtual bool is_closed(Time time) const = 0;
};

/// A stage that holds some samples back until it has seen those after them.
class SampleFilter : public SampleSink {
public:
    explicit SampleFilter(SampleSink& next) : next_(&next) {}

    void reject(LogPlace place, Fault fault, std::string_view detail) final {
        next_->reject(place, fault, detail);
    }
    [[nodiscard]] bool is_closed(Time time) const final { return next_->is_closed(time); }
    /// Decides on those that it holds.
    virtual void finish() = 0;

protected:
    void pass(const Sample& sample) { next_->add(sample); }

private:
    SampleSink* next_;
};

}  // namespace spinwind
