#pragma once

#include <array>
#include <vector>

#include "hardware/samples/sample_sink.hpp"

namespace spinwind {

/// Leaves out frozen values, from their first repeat on, and spikes of up to three samples.
class ValueFilter final : public SampleFilter {
public:
    /// A speed is frozen if `frozen_samples` in a row are equal, and spikes if it lies more than `spike`
    /// beyond both of its neighbours. 0 turns either check off.
    ValueFilter(SampleSink& next, std::size_t frozen_samples, double spike);

    void add(const Sample& sample) override;
    void finish() override;

private:
    static constexpr std::size_t widest_spike = 3;

    /// The sample that came `age` before the latest.
    Sample& recent(std::size_t age) { return ring_[(count_ - 1 - age) & (ring_.size() - 1)]; }
    void check(std::size_t channel);
    void release(const Sample& sample);

    std::size_t frozen_samples_;
    double spike_;
    std::vector<Sample> ring_;
    std::size_t count_ = 0;
    std::array<std::size_t, 3> repeats_{};
};

}  // namespace spinwind
