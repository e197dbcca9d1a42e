# Class S for one site, with a lateral response from a table. The site and the table are illustrative.
name: Ridge site

spinner:
  k1: 0.6019
  k_alpha: 1.442
  sensor_radius_m: 1.0
  position_angle_deg: 55
  path_angle_deg: 35
  path_height_m: 0.10
  lateral_response: {table: site-lateral-response.csv}    # relative to this file

turbine:
  tilt_deg: 5
  rotor_rpm: {4: 8.6, 11: 16.1}
  tilt_increase_deg: {4: 0.1, 11: 0.6, 16: 0.4}
  vibration: {amplitude_m_s2: 0.4, frequency_hz: 9}

turbulence:
  source: mann
  length_scale_m: 45
  gamma: 3.2
  sigma_ratios: [1, 0.85, 0.6]

classification:
  classes: [S]
  S:                         # the ranges that occurred during the campaign
    turbulence_intensity: [0.05, 0.20]
    inclination_deg: [-2, 8]
    yaw_deg: [-4, 4]
  levels: {turbulence: 3, inclination: 3, yaw: 3}

budget:
  class: S
  reference: {turbulence_intensity: 0.12, inclination_deg: 3, yaw_deg: 0}    # the campaign's means
  inputs:                    # standard uncertainties; a plain number means a normal distribution
    wind_tunnel: {offset_m_s: 0.000855, slope: 0.00224, path_angle_deg: 0.2}
    k_alpha_percent: 10
    k1_percent: 0
    longitudinal_m: {u: 0.0115, distribution: rectangular}     # within ±2 cm
    direction_deg: {u: 1, correlation: 0.5}                    # one jig aligns all three sensors
    path_angle_deg: {u: 0.5, distribution: triangular}
    lateral_m: {u: 0.0115, distribution: rectangular}
    accelerometer_deg: 1
    acquisition_m_s: {u: 0.000577, distribution: rectangular}
    default_constants_percent: 0
    geometry_percent: 0.2
    induction_percent: 0.1
    algorithm_percent: 0.1
