"""Tell the decks apart, and bring them to metres on the ship's axes."""
