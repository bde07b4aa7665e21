"""Regional frequency analysis by the index method (Hosking and Wallis 1997)."""
