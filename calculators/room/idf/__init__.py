"""One zone of an EnergyPlus input file, as the inputs of a room."""
