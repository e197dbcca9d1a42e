#pragma once

#include <cstddef>
#include <memory>

struct fftwf_plan_s;

namespace spinwind::mann {

/// An unnormalised FFTW transform that any number of threads may run at once, each on arrays aligned as
/// Floats are. Plans are estimated, not measured: measuring picks another plan, and other bits, on each run.
/// Complex numbers are pairs of floats. Input and output are different arrays, and the input may be lost.
class Fft {
public:
    /// size/2 + 1 modes to `size` real values, with e^(+ikx).
    [[nodiscard]] static Fft modes_to_real(std::size_t size);
    /// `size` real values to size/2 + 1 modes, with e^(−ikx).
    [[nodiscard]] static Fft real_to_modes(std::size_t size);
    /// Each column of a matrix of complex modes to complex values, with e^(+ikx).
    [[nodiscard]] static Fft down_columns(std::size_t rows, std::size_t columns);
    /// The same, with the result transposed. Two of these beat an estimated plan in two dimensions.
    [[nodiscard]] static Fft columns_to_rows(std::size_t rows, std::size_t columns);

    void operator()(float* input, float* output) const;

private:
    enum class Kind { to_real, from_real, columns, transposing };
    Fft(Kind kind, std::size_t rows, std::size_t columns);

    Kind kind_;
    std::shared_ptr<fftwf_plan_s> plan_;
};

}  // namespace spinwind::mann
