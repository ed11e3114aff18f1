"""A room or a house through a year."""
