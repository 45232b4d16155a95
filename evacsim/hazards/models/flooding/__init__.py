"""Water that flows from breaches through the rooms of the layout."""
