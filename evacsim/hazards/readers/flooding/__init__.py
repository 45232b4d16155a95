"""Casualties from the time histories of a flooding simulator."""
