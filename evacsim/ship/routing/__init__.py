"""The shortest ways across each surface, and the graph of gates that joins them."""
