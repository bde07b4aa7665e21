"""One module for each format, with `read`, and `matches` if it can be recognised."""
