"""Find stairs, and link them between decks."""
