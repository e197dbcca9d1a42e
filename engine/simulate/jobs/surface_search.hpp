#pragma once

#include <cstddef>
#include <optional>

#include "engine/uncertainty/surface/surface.hpp"

namespace spinwind {

/// How far the search for a good enough surface has come at one wind speed.
struct SurfaceSearch {
    std::size_t stage = 0;  ///< The one that waits for its jobs, or the last that was tried.
    bool is_over = false;
    std::optional<Surface> surface;  ///< Of the simulated error. None at the end means whole periods.

    /// Of the last stage that was tried.
    bool is_rich = false;
    double residual = 0;                 ///< The root mean square on trials that were not fitted.
    double u = 0;                        ///< Of the design's trials, without the class term.
    double mean_error = 0, u_error = 0;  ///< The standard errors that the fit gives the mean and u.
    bool misses_tails = false;           ///< The fit was good enough, but the probes were not met.
};

}  // namespace spinwind
