"""Smoke from a design fire: a two-zone network model of the ship, solved here or by CFAST."""
