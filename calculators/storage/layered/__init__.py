"""Pits and tanks: layered water in a district heating plant, stepped hour by hour."""
