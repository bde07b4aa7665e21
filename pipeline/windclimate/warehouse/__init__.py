"""The warehouse: what its tables hold, how a release is written, and how it is read."""
