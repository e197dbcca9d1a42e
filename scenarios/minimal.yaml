# The smallest possible scenario. All other keys take the defaults in docs/scenario.md. The run lists
# the defaults that a laboratory should replace with its own values. The turbine is only an example.
name: Minimal

spinner:
  k1: 0.6019                 # the two constants in the conversion box
  k_alpha: 1.442
  sensor_radius_m: 1.0       # from the shaft axis to the centre of a sonic path

turbine:
  tilt_deg: 5
  rotor_rpm: {4: 8.6, 11: 16.1}    # by wind speed in m/s; a single number also works
