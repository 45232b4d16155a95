"""Read PDF and SVG, which hold ink on paper."""
