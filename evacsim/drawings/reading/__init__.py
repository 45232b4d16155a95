"""Read DXF, GIS files, pages and pictures as plain items."""
