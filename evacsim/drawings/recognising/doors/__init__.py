"""Find doors and exits, and fit them to the rooms."""
