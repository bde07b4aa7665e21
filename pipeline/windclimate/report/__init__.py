"""A release in the forms that people read: the report, the trace of one speed, and spreadsheets."""
