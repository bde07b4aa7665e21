"""From stations to a map: screening, kriging and its validation, then nodes and isotachs."""
