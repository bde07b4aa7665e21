"""The catalog: what the files do not say."""
