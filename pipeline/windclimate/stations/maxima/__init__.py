"""From a checked series to what is fitted: annual maxima and independent storms."""
