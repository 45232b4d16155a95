"""Tell the plans on a sheet from each other, and from frames, tables and other views."""
