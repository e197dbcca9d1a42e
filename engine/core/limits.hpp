#pragma once

namespace spinwind {

/// The values that a number may have, ends included.
struct Limits {
    double low, high;
};

}  // namespace spinwind
