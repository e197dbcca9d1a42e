
monte_carlo:                 # checks the budget above; write monte_carlo: false to skip this
  trials: 1000000            # at each wind speed
  method: surface            # or periods, which simulates a whole period for each trial and is much slower
  conditions: reference      # or class
