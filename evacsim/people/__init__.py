"""Who is aboard and where, and the laws by which hazards slow and dose them."""
