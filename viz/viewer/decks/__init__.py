"""The middle of the viewer: the decks, and all that is drawn on them."""
