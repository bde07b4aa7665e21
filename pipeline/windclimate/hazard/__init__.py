"""From the stations' curves to the curve of any site: regions, maps, cyclones, and their sum."""
