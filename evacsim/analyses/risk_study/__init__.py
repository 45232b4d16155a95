"""A risk study: many hazards combined into one safety level."""
