"""One module for each provider's format, with `read`, and `matches` if it can be recognised.

They share `request`, `head` (a file's first lines), `noaa` (its conventions) and `metar` (an airport report's text).
"""
