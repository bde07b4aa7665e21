"""Quality control of one station's series."""
