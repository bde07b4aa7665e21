"""Large values, judged by their witnesses. `trial` sums the points that the other modules give for and against."""
