# A spinner anemometer's conversion box, which sends one line for each sample:
#   2026-03-01T12:00:00.100Z;512;498;470;-1.204;-7.829;9.033;11.52;0;0;0
# No real box was tested, so compare this with your own lines. docs/sensor.md describes every key.
telegram:
  separator: ";"
  # Path speeds and accelerations. A box may also send times of flight, or its own speed, yaw and inclination.
  fields: [time, v1, v2, v3, p1, p2, p3, temperature, speed_quality, acc_quality, calculation_quality]
  scale: {v1: 0.01, v2: 0.01, v3: 0.01}    # factors that convert the fields to m/s, m/s², degrees and °C
serial: {baud: 57600, framing: 8N1}
rate_hz: 10
tilt_deg: 5                  # the shaft tilt

calibration:                 # example values; `spinwind calibrate` prints the lines for your instrument
  k1: 0.6019
  k_alpha: 1.442
  # transfer_function: transfer_function.csv    # from `spinwind measure`, for the free wind speed

filters: {frozen_s: 5, spike_m_s: 8}
