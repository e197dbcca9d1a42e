name: Stored study that was stopped
wind_speeds_m_s: [4, 6, 8, 10, 12, 14]
spinner: {k1: 0.6019, k_alpha: 1.442, sensor_radius_m: 1.0}
turbine: {tilt_deg: 5, rotor_rpm: 14}
sampling: {realisations: 48}
classification: {classes: [A], levels: {turbulence: 2, inclination: 2, yaw: 2}}
