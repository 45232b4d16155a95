"""What heel, water and fire do to people: their speed, their dose, and who is overcome."""
