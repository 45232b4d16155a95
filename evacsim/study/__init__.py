"""Scenario files, ensembles, and stored results."""
