"""Find the outline of a deck and the rooms in it."""
