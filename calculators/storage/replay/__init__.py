"""The `store-replay` plugin."""
