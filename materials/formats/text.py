"""Numbers and words in a file's text."""

from calculators.file_text import printable, to_number

__all__ = ["printable", "to_number"]
