"""Read the pages of a PDF file."""
