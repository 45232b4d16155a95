"""The IMO verification tests, and comparisons with measured crowds."""
