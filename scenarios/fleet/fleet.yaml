# A fleet: four months of SIMULATED ten-minute records from five turbines. `spinwind init fleet` writes them.
# T3 is misaligned by 12° until 1 May, and T4's rotor is 6 % less efficient than the others. All turbines also
# lose efficiency as the season changes. Replace the files and the column names with your own.
# docs/fleets.md describes the keys.
name: Example farm
simulated: true              # marks all results as simulated; remove this line for measured data

turbine:                     # the same for all turbines
  rated_power_kw: 2000
  rotor_diameter_m: 90
  hub_height_m: 80
  warranted_curve: simulated-warranted.csv    # or a WAsP .wtg file, or IEC 61400-16 JSON

data:
  files: [simulated-farm.csv]
  columns:
    turbine: Turbine         # this column makes the campaign a fleet
    time: Time
    spinner_speed: Spinner speed
    yaw: Yaw error
    power: Active power
    density: Air density
    status: State

filters:
  - {column: status, equals: run}
  - {name: Period, period: [2026-03-01, 2026-06-30]}

transfer_function: {method: none}     # the spinner speeds are already free wind speeds; otherwise give file: FILE

aep:
  weibull: {a_m_s: 9, k: 2}           # the site's distribution of wind speeds
