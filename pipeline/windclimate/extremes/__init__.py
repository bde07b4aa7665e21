"""Extreme-value laws. Estimators take a batch of samples, one per row, and return one law per row."""
