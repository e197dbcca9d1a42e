# The eleven channels of the SpinnerFarm project (DTU Wind Energy E-0040, section 3.2), after a timestamp:
#   2026-03-01T12:00:00.050Z;8.1;2.0;1.0;8.214;3.102;0.881;11.52;0;0;0;0
# The report gives their order and meaning, not their syntax. docs/sensor.md describes every key.
telegram:
  separator: ";"
  fields: [time, ignore, ignore, ignore,    # the 30 s means of the next three
           speed, yaw, inclination, temperature, speed_quality, acc_quality, calculation_quality, status]
serial: {baud: 57600, framing: 8N1}
rate_hz: 20
tilt_deg: 5
set_in_box: {k1: 1, k_alpha: 1}     # the constants that are set in the box
calibration: {k1: 1, k_alpha: 1}    # the calibrated constants, to which the readings are converted
