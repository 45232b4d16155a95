"""Find decks, rooms, doors and stairs among the items of a drawing."""
