"""EnergyPlus input, as the libraries and the calculators both read it."""
