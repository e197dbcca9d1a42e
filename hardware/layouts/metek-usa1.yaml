# Metek's USA-1 3D sonic, in cm/s and 0.01 °C, with no timestamp:
#   M:x =    14 y =    -1 z =    12 t =  2357
# No real instrument was tested. docs/sensor.md describes every key.
telegram:
  prefixes: {"M:": 0, "H:": 1, "D:": 2}    # the status: heater off, on, faulty
  fields: {x: x, y: y, z: z, t: temperature}
  scale: {x: 0.01, y: 0.01, z: 0.01, temperature: 0.01}
serial: {baud: 9600, framing: 8N1}
rate_hz: 10
filters:
  accept: {status: [0, 1, 2]}    # remove 2 (faulty heater) if icing is likely
