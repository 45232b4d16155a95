"""Floodwater as a run sees it, whatever its source: level surfaces over the decks."""
