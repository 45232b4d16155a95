"""What all runs of a scenario share: its settings, resolved against the ship."""
