"""Weather files, each of which becomes one climate, and files of design days.

A reader finds the site and the columns. `climate` then makes the record, with the help of the modules that it names.
"""
