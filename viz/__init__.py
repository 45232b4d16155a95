"""Everything that is drawn: plots, reports, the viewer and the editor."""
