"""Fire as a run sees it, whatever its source: the air, its limits, and how it acts on people."""
