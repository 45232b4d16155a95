"""From the text of a layout to its geometry, with every repeat written out."""
