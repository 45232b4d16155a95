"""Set values at paths such as population.0.count, in a scenario or in its layout."""
