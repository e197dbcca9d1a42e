# A box that sends path speeds in cm/s and accelerations in m/s², one line per sample:
#   2026-03-01T12:00:00.100Z;512;498;470;-1.204;-7.829;9.033;11.52;0;0;0
# No real box was tested, so compare this with your own telegrams. docs/sensor.md describes every key.
telegram:
  separator: ";"
  fields: [time, v1, v2, v3, p1, p2, p3, temperature, speed_quality, acc_quality, calculation_quality]
  scale: {v1: 0.01, v2: 0.01, v3: 0.01}
serial: {baud: 57600, framing: 8N1}
rate_hz: 10
tilt_deg: 5
calibration: {k1: 1, k_alpha: 1}    # default constants; replace them with the results of `spinwind calibrate`
