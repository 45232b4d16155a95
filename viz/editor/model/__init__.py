"""What is being edited: the mapping, the import that follows from it, and what the user has chosen."""
