"""Tropical-cyclone hazard: best tracks, a synthetic catalogue made from them, a wind field, and its statistics."""
