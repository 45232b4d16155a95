"""The ship as geometry: layout files, their checks, and the routes through them."""
