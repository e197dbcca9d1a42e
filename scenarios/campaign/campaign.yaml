# A measurement campaign: two weeks of SIMULATED ten-minute records from a mast and a turbine.
# Put your own files and column names in. docs/campaign.md describes every key.
name: Example campaign
simulated: true              # marks every result; remove it for measured data

turbine: {rated_power_kw: 2000, rotor_diameter_m: 90, hub_height_m: 80, cut_in_m_s: 3, cut_out_m_s: 25, control: pitch}

data:                        # the sources are joined on time
  - name: mast
    files: [simulated-mast.csv]          # relative to this file; patterns such as 2026-*.csv work
    columns:                             # signal: the file's column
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
    stamps: end                          # of the ten minutes
    columns:
      time: Time
      spinner_speed: Spinner speed
      yaw: Yaw error
      inclination: Inclination
      power: Active power
      rotor_speed: Rotor
      pitch: Pitch
      status: State

site:                        # seen from the turbine; the sectors that they disturb are left out
  mast: {bearing_deg: 250, distance_m: 225}
  obstacles:
    - {name: Turbine 2, bearing_deg: 140, distance_m: 720, rotor_diameter_m: 90}

filters:                     # in this order
  - {column: status, equals: run}
  - {frozen: reference_speed}
  - {name: Service, exclude_period: [2026-03-09 08:00, 2026-03-09 12:00]}

transfer_function: {method: table, bin_on: reference}    # or method: induction, or file: another campaign's

uncertainty:                 # what is not given here is assumed, and marked so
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

description:                 # for the report; what is not given is marked as missing
  turbine: A simulated 2 MW turbine with pitch control
  status_signals: '"run" while it may produce, and "stop" otherwise'
