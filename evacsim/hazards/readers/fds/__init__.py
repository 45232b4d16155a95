"""A fire from the slices of an FDS case."""
