#pragma once

#include <complex>
#include <cstddef>
#include <vector>

#include "mann/fft/fft.hpp"

namespace spinwind::mann {

/// The transform along x, in place, of a matrix with a row for each plane. It takes two passes of short
/// transforms (Bailey 1990), each on tiles that fit the first cache. FFTW's estimated plans for the long,
/// strided transform take about three times as long.
class LongTransform {
public:
    /// `columns` counts complex numbers.
    LongTransform(std::size_t rows, std::size_t columns);

    /// Where a mode must be stored for the values to come out in order.
    [[nodiscard]] std::size_t row_of(std::size_t mode) const {
        return mode / second_.length + mode % second_.length * first_.length;
    }

    /// The first pass works on groups of modes that are equal modulo this number.
    [[nodiscard]] std::size_t groups() const { return second_.length; }

    /// From modes to values, with e^(+ikx): `start` each group, best while it is in the cache, then `finish`.
    /// The bits do not depend on the number of threads.
    void start(float* matrix, std::size_t group) const;
    void finish(float* matrix) const;

private:
    /// Transforms over `length` rows that are `stride` apart, in groups that start `group_stride` apart.
    struct Pass {
        Pass(std::size_t rows, std::size_t row_stride, std::size_t start_stride, std::size_t columns);

        std::size_t length, stride, group_stride, tile_width;
        Fft transform;
        std::vector<std::complex<float>> twiddles;  ///< By row; none in the second pass.
    };

    void run(const Pass& pass, float* matrix, std::size_t first_group, std::size_t count) const;

    std::size_t columns_;
    Pass first_, second_;
};

}  // namespace spinwind::mann
