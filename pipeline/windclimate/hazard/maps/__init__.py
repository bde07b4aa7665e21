"""From stations to a surface: kriging, its validation, and isotachs."""
