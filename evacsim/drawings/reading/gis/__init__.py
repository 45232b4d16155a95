"""Read GeoJSON and WKT."""
