#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

/// Mann's (1994, 1998) uniform-shear turbulence. SI units; x points downwind, y to the left and z up.
namespace spinwind::mann {

struct Model {
    double length_scale = 33.6;  ///< L, in m.
    double gamma = 3.9;          ///< Γ, the shear distortion; 0 is isotropic.
    double alpha_epsilon = 1;    ///< αε^(2/3), in m^(4/3)/s².
};

/// The three variances and ⟨uw⟩, or their spectral densities.
struct Stresses {
    double uu = 0, vv = 0, ww = 0, uw = 0;
};

/// The two-sided one-point spectra, in m³/s², at the wavenumber `k1` in rad/m.
/// Throws std::invalid_argument for an impossible model.
[[nodiscard]] Stresses spectra(const Model& model, double k1);

/// Along x, y and z.
struct Grid {
    std::array<std::size_t, 3> points{};
    std::array<double, 3> spacing{};
};

struct BoxOptions {
    /// Puts back the energy beyond the grid's highest wavenumbers in y and z.
    bool compensation = true;
    /// A box is made aperiodic along an axis by cutting it from one of twice the size.
    std::array<bool, 3> periodic{true, true, true};
    /// If positive, u, v and w of each box are scaled alike so that u has this standard deviation.
    double sigma_u = 0;
};

/// A view of u, v and w, each indexed by (ix·Ny + iy)·Nz + iz.
struct Box {
    Grid grid;
    std::array<std::span<const float>, 3> components;
    double alpha_epsilon = 0;  ///< After any scaling; 0 if it is not known.
};

/// Makes boxes on oneTBB's threads. The work that does not depend on the seed is done once, on construction.
class Generator {
public:
    /// Throws std::invalid_argument for an impossible model or grid.
    Generator(const Model& model, const Grid& grid, const BoxOptions& options = {});
    Generator(Generator&& other) noexcept;
    Generator& operator=(Generator&& other) noexcept;
    ~Generator();

    /// The same bytes for one seed with any number of threads. The box lies in the generator's memory, and
    /// the next call overwrites it, unless it is kept.
    [[nodiscard]] Box generate(std::uint64_t seed);

    /// The latest box stays valid for as long as you hold this, also after the generator is gone. Meanwhile
    /// `generate` takes new memory.
    [[nodiscard]] std::shared_ptr<const void> keep_box() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace spinwind::mann
