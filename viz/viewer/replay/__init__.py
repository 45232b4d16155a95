"""One run under review: its recording, what-if changes to it, and the ensemble that it belongs to."""
