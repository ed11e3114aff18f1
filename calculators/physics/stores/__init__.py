"""Pits and tanks of layered water in the ground. Heights count up from the floor, and the lid is level with the ground.

`model.prepare` turns a store and its soil into the arrays that the kernels of `water` step. `years` finds the periodic
year, or follows the first ones, of any loop around those kernels.
"""
