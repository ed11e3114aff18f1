"""A room and its unheated neighbours, step by step through a year or a repeated day. Loads are sensible only.

Each zone is one well-mixed body of air and one radiant node. Walls follow their modes, and windows have no mass.

Start with `building.Building` and `weather.Weather`; `simulation.simulate` takes them and gives an `outcome.Outcome`.
"""
