# Checks the linear uncertainty budget by Monte Carlo trials, and shows which inputs contribute most to the
# uncertainty. The turbine is only an example.
name: Monte Carlo check
wind_speeds_m_s: [4, 8, 16]      # only three, so the class index is partial

spinner: {k1: 0.6019, k_alpha: 1.442, sensor_radius_m: 1.0}
turbine:
  tilt_deg: 5
  rotor_rpm: {4: 8.6, 11: 16.1}

budget:
  reference: {turbulence_intensity: 0.10, inclination_deg: 1, yaw_deg: 2}
  inputs:
    path_angle_deg: {u: 0.5, distribution: rectangular, correlation: 0.3}

monte_carlo:
  trials: 20000                  # or tolerance_m_s, to stop when the results are stable
  # method: surface              # much faster: a million trials take less time than these 20000
  conditions: reference          # or class
  coverage: 0.95
  points: sobol                  # or random
  sensitivity: true
  sensitivity_trials: 2048
