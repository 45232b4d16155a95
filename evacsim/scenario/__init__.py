"""What a scenario may say, and how it is loaded and changed."""
