# A measurement campaign: two weeks of SIMULATED ten-minute records from a mast and a turbine.
# Replace the files and the column names with your own. docs/campaign.md describes every key.
name: Example campaign
simulated: true              # marks all results as simulated; remove this line for measured data

turbine: {rated_power_kw: 2000, rotor_diameter_m: 90, hub_height_m: 80, cut_in_m_s: 3, cut_out_m_s: 25, control: pitch}

data:                        # the sources are joined on time
  - name: mast
    files: [simulated-mast.csv]          # relative to this file; patterns such as 2026-*.csv work
    columns:                             # each signal, and the name of its column in the file
      time: Time
      reference_speed: Top cup
      reference_std: Top cup std
      control_speed: Control cup
      direction: Vane
      temperature: Temperature
      pressure: Pressure
    units: {temperature: C, pressure: hPa}
  - name: turbine
    files: [simulated-turbine.csv]
    time_zone: Europe/Copenhagen
    stamps: end                          # each timestamp marks the end of its ten minutes
    columns:
      time: Time
      spinner_speed: Spinner speed
      yaw: Yaw error
      inclination: Inclination
      power: Active power
      rotor_speed: Rotor
      pitch: Pitch
      status: State

site:                        # positions as seen from the turbine; disturbed wind directions are left out
  mast: {bearing_deg: 250, distance_m: 225}
  obstacles:
    - {name: Turbine 2, bearing_deg: 140, distance_m: 720, rotor_diameter_m: 90}

filters:                     # applied in this order
  - {column: status, equals: run}
  - {frozen: reference_speed}
  - {name: Service, exclude_period: [2026-03-09 08:00, 2026-03-09 12:00]}

transfer_function: {method: table, bin_on: reference}    # or method: induction, or file: FILE from another campaign

uncertainty:                 # inputs that you do not give take defaults, which are marked as assumed
  # simulation: out/reference            # the folder of a simulation, for u_Uhor
  mast: {calibration_m_s: 0.05, class_index: 1}
  terrain_percent: 2

# report:                    # what the report needs before it can be signed; see docs/reports.md
#   number: PC-2026-014
#   revision: A
#   date: 2026-04-15
#   laboratory: Name and address of the laboratory
#   client: Name and address of the client
#   author: Name and function of the author
#   approver: Name and function of the approver
#   instruments:
#     - {name: Reference cup, serial_number: "7731", certificate: WT-25-031, calibrated: 2025-09-11, expires: 2026-09-10}
#   pictures:
#     - {file: sensor-1.jpg, subject: mounting, caption: Sensor 1 on the spinner}

description:                 # text for the report; items that you do not give are marked as missing
  turbine: A simulated 2 MW turbine with pitch control
  status_signals: '"run" while it may produce, and "stop" otherwise'
