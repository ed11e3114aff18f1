"""A plant's log, saved as CSV, as the series of a replay."""
