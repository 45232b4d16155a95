"""Trace the rooms, doors and exits in a picture of a plan."""
