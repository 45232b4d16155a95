"""What an import checks of its own work: that no floor is lost, and that all of it can be left."""
