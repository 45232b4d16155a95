"""Charts and deck plans, drawn with matplotlib."""
