#pragma once

#include "engine/core/stopwatch.hpp"
#include "hardware/samples/sample.hpp"

namespace spinwind {

/// Shows the latest sample on standard error: in place on a terminal, and once a minute in a log.
class LiveView {
public:
    void operator()(const Sample& sample, std::size_t left_out);

private:
    Stopwatch clock_;
    double next_ = 0;
    std::size_t seen_ = 0;
};

}  // namespace spinwind
