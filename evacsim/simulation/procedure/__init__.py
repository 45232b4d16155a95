"""Where people go and when: errands, mustering, turning back and abandoning ship."""
