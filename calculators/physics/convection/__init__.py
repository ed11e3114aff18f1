"""Free convection at an isothermal plate, cylinder or sphere, with properties that vary. Temperatures are in kelvins.

Start with a model from `physics.fluids` and `limits.require_solvable`. Then `plate.solve_plate` gives a plate's exact
laminar layer (Ghajar 1979), which is thin and laminar for Rayleigh numbers from 1e4 to 1e9. `best_estimate.Body` gives
the mean flux in any regime, and `given_flux.solve` the wall temperature for a flux.
"""
