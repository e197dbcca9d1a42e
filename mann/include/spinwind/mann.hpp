#pragma once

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

}  // namespace spinwind::mann
