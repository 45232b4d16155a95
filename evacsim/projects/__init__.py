"""Starting and checking a project: a first folder, the examples, `check`, and JSON Schemas."""
