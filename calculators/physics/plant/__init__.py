"""Solar collectors and heat pumps around a store.

`system.Plant` gives the heat that enters a mixed store of a given temperature. `scheme.Scheme` runs a layered one.
"""
