"""Reduce the runs of an ensemble to the tables of its results."""
