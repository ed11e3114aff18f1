"""Checking and issuing runs, and changing what stands beside them."""
