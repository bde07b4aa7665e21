"""Sources that are addresses, kept as local copies."""
