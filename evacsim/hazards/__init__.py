"""Attitude, floodwater and fire, as fields over space and time."""
