"""One station, from its records to its hazard curve."""
