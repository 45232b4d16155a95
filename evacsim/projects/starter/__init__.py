"""A folder to start from: a small project, or a copy of a bundled example."""
