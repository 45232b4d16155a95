"""Many scenarios, or a sweep over their values, into one table."""
