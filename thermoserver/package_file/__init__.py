"""A package as a file: its attachment, its signature, and verifying both. No Django, and no network."""

import warnings

# pyHanko's import warns of DSA, which is no concern of whoever runs a command.
warnings.filterwarnings("ignore", message="DSA is deprecated", module="pyhanko")
