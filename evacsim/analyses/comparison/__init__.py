"""Two results, risk studies or IMO analyses side by side."""
