"""Calculating in a notebook, and how a result looks there. No Django."""
