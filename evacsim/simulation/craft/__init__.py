"""The survival craft: their timings, their seats, and the walks to them."""
