# A box that sends times of flight in ns and the rotor's azimuth, with no timestamp:
#   486012,496317,486240,496079,485770,496570,271.26
# No real box was tested, so compare this with your own telegrams. docs/sensor.md describes every key.
telegram:
  separator: ","
  fields: [t1_to, t1_from, t2_to, t2_from, t3_to, t3_from, azimuth]
  scale: {t1_to: 1e-9, t1_from: 1e-9, t2_to: 1e-9, t2_from: 1e-9, t3_to: 1e-9, t3_from: 1e-9}
serial: {baud: 57600, framing: 8N1}
rate_hz: 10
tilt_deg: 5
calibration: {k1: 1, k_alpha: 1, path_length_m: 0.167}
