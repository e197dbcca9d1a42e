#include "mann/fft/fft.hpp"

#include <fftw3.h>

#include <mutex>
#include <stdexcept>

#include "mann/simd/floats.hpp"

namespace spinwind::mann {
namespace {

/// Puts FFTW's own lock around every plan of the process, the host's too. That must happen before any thread
/// plans, as one that is planning would then release a lock that it never took. So it is done on loading.
[[maybe_unused]] const bool is_planner_locked = (fftwf_make_planner_thread_safe(), true);

/// FFTW's lock is not enough. It does nothing if the host has loaded libfftw3f_omp first.
std::mutex& planner_mutex() {
    static std::mutex mutex;
    return mutex;
}

void destroy(fftwf_plan plan) {
    const std::scoped_lock lock(planner_mutex());
    fftwf_destroy_plan(plan);
}

/// Even an estimate follows the plans that the host has measured, which would change our bits. FFTW ignores
/// those that were made without this flag. The flag itself rules out only buffers of over 65536 points, and a
/// transform may need a little over twice its length.
unsigned against_wisdom(std::size_t length) {
    return length <= 32'768 ? FFTW_CONSERVE_MEMORY : 0;
}

fftwf_complex* as_complex(float* pairs) {
    return reinterpret_cast<fftwf_complex*>(pairs);
}

}  // namespace

Fft Fft::modes_to_real(std::size_t size) {
    return {Kind::to_real, 1, size};
}
Fft Fft::real_to_modes(std::size_t size) {
    return {Kind::from_real, 1, size};
}
Fft Fft::down_columns(std::size_t rows, std::size_t columns) {
    return {Kind::columns, rows, columns};
}
Fft Fft::columns_to_rows(std::size_t rows, std::size_t columns) {
    return {Kind::transposing, rows, columns};
}

Fft::Fft(Kind kind, std::size_t rows, std::size_t columns) : kind_(kind) {
    // An estimated plan looks only at the arrays' alignment, never into them.
    Floats input(widest_vector);
    Floats output(widest_vector);
    const unsigned flags = FFTW_ESTIMATE | FFTW_DESTROY_INPUT |
                           against_wisdom(kind == Kind::to_real || kind == Kind::from_real ? columns : rows);
    const auto size = static_cast<int>(columns);
    std::unique_lock lock(planner_mutex());
    fftwf_plan plan = nullptr;
    if (kind == Kind::to_real) {
        plan = fftwf_plan_dft_c2r_1d(size, as_complex(input.data()), output.data(), flags);
    } else if (kind == Kind::from_real) {
        plan = fftwf_plan_dft_r2c_1d(size, input.data(), as_complex(output.data()), flags);
    } else {
        const auto length = static_cast<int>(rows);
        const bool transposes = kind == Kind::transposing;
        plan = fftwf_plan_many_dft(1, &length, size, as_complex(input.data()), nullptr, size, 1,
                                   as_complex(output.data()), nullptr, transposes ? 1 : size,
                                   transposes ? length : 1, FFTW_BACKWARD, flags);
    }
    lock.unlock();
    if (plan == nullptr) throw std::runtime_error("FFTW could not plan a transform.");
    plan_.reset(plan, destroy);
}

void Fft::operator()(float* input, float* output) const {
    if (kind_ == Kind::to_real) {
        fftwf_execute_dft_c2r(plan_.get(), as_complex(input), output);
    } else if (kind_ == Kind::from_real) {
        fftwf_execute_dft_r2c(plan_.get(), input, as_complex(output));
    } else {
        fftwf_execute_dft(plan_.get(), as_complex(input), as_complex(output));
    }
}

}  // namespace spinwind::mann
