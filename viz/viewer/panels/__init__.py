"""All round the decks: bars, the side panel, the legend and the card of what is chosen."""
