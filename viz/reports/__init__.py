"""Self-contained HTML reports, and their findings in words for the terminal."""
