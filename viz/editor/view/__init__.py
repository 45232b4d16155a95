"""All that is drawn in the window."""
