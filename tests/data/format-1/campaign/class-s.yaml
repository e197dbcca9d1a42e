# Class S spans 100 % of the campaign's simulated records from 4 to 16 m/s, and the budget's reference is their mean.
# ASSUMED: the spinner and turbine below are illustrative. Correct them and the name, or give a scenario in class_s.scenario.
# The rotor speeds are the campaign's.
spinner:
  k1: 0.6019
  k_alpha: 1.442
  sensor_radius_m: 1.0
turbine:
  tilt_deg: 5
  rotor_rpm:
    5: 8.60
    6: 9.17
    7: 10.41
    8: 12.12
    9: 13.54
    10: 14.82
    11: 16.07
    12: 16.10
    13: 16.10
    14: 16.10
    15: 16.10
    16: 16.10
    17: 16.10
    18: 16.10
classification:
  classes: [S]
  S:
    turbulence_intensity: [0.0545287, 0.17757]
    inclination_deg: [-2.69, 3.77]
    yaw_deg: [-4.27, 12.46]
budget:
  class: S
  reference:
    turbulence_intensity: 0.108618
    inclination_deg: 0.526667
    yaw_deg: 4.01003
name: "Stored campaign (simulated data), class S with an illustrative spinner"
