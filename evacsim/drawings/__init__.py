"""Layouts from CAD and GIS drawings, and back."""
