name: Stored study
wind_speeds_m_s: [6, 10]
spinner: {k1: 0.6019, k_alpha: 1.442, sensor_radius_m: 1.0}
turbine: {tilt_deg: 5, rotor_rpm: {4: 8.6, 11: 16.1}}
sampling: {duration_s: 60, rate_hz: 10, realisations: 4}
classification: {classes: [A], levels: {turbulence: 2, inclination: 2, yaw: 2}}
budget: {inputs: {k1_percent: 2.2}}
monte_carlo: {trials: 1000, sensitivity: true, sensitivity_trials: 200}
