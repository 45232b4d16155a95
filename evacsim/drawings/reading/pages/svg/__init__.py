"""Read an SVG file."""
