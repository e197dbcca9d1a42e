# The reference turbine, in simulated Mann turbulence: classes A and B, and the budget for class A.
# k1 and k_alpha are those of Demurtas, Pedersen and Wagner (2017). The rotor speeds, tilt increase
# and mounting uncertainties are illustrative. docs/scenario.md describes every key.
name: Reference turbine
seed: 1
wind_speeds_m_s: {from: 4, to: 16, step: 1}    # or a list

spinner:
  k1: 0.6019
  k_alpha: 1.442
  sensor_radius_m: 1.0       # from the shaft axis to the centre of a sonic path
  position_angle_deg: 55     # the sensors' angle from the nose, on the equivalent sphere
  path_angle_deg: 35
  path_height_m: 0.10        # height of the path's centre above the surface
  lateral_response: {amplitude: 0.025, factor: 1.9, power: 4}    # or {table: FILE}

turbine:
  tilt_deg: 5
  rotor_rpm: {4: 8.6, 11: 16.1}                  # a number, or values by wind speed
  tilt_increase_deg: {4: 0.1, 11: 0.6, 16: 0.4}
  vibration: {amplitude_m_s2: 0.4, frequency_hz: 9}

turbulence:
  source: mann               # or kaimal, boxes or series
  length_scale_m: 33.6
  gamma: 3.9
  sigma_ratios: [1, 0.8, 0.5]

sampling: {duration_s: 600, rate_hz: 10, realisations: 64}

classification:
  classes: [A, B]
  levels: {turbulence: 4, inclination: 7, yaw: 5}    # evenly spaced, both ends included

budget:
  class: A
  reference: {turbulence_intensity: 0.10, inclination_deg: 1, yaw_deg: 2}
  inputs:                    # standard uncertainties
    wind_tunnel: {offset_m_s: 0.000855, slope: 0.00224, path_angle_deg: 0.2}
    k_alpha_percent: 10
    k1_percent: 0
    longitudinal_m: 0.01
    direction_deg: 1
    path_angle_deg: 0.5
    lateral_m: 0.01
    accelerometer_deg: 1
    acquisition_m_s: 0.000577
    default_constants_percent: 0
    geometry_percent: 0.2
    induction_percent: 0.1
    algorithm_percent: 0.1
