name: Stored campaign
simulated: true
turbine: {rated_power_kw: 2000, rotor_diameter_m: 90, hub_height_m: 80}
data:
  files: [simulated-records.csv]
  columns: {time: time, reference_speed: reference_speed, reference_std: reference_std, direction: direction, temperature: temperature, pressure: pressure, spinner_speed: spinner_speed, yaw: yaw, inclination: inclination, power: power, rotor_speed: rotor_speed, pitch: pitch, status: status, control_speed: control_speed}
  units: {temperature: C, pressure: hPa}
site: {mast: {bearing_deg: 250, distance_m: 225}}
filters: [{column: status, equals: run}]
