# Checks Eq. 54 by a full Monte Carlo, and shows what drives the uncertainty. The turbine is illustrative.
name: Monte Carlo check
wind_speeds_m_s: [4, 8, 16]      # few, so the class index is partial

spinner: {k1: 0.6019, k_alpha: 1.442, sensor_radius_m: 1.0}
turbine:
  tilt_deg: 5
  rotor_rpm: {4: 8.6, 11: 16.1}

budget:
  reference: {turbulence_intensity: 0.10, inclination_deg: 1, yaw_deg: 2}
  inputs:
    path_angle_deg: {u: 0.5, distribution: rectangular, correlation: 0.3}

monte_carlo:
  trials: 20000                  # or tolerance_m_s, to stop once the results are that stable
  # method: surface              # draws a million trials in less time than these take
  conditions: reference          # or class
  coverage: 0.95
  points: sobol                  # or random
  sensitivity: true
  sensitivity_trials: 2048
