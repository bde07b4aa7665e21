"""The figures, drawn from published tables."""
