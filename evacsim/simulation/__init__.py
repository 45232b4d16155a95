"""One run: the Mesa model, over its movement, exposure, craft, procedure and records."""
