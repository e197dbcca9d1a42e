
monte_carlo:                 # checks the budget above; false leaves that out
  trials: 1000000            # at each wind speed
  method: surface            # or periods, which simulates a whole period for each trial and is much slower
  conditions: reference      # or class
