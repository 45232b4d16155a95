"""Read DXF files."""
