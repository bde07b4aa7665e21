"""A release in the forms that an engineer checks and passes on: the trace of one speed, and spreadsheets."""
