"""Read YAML and tables as people save them, with errors that name the file and line."""
