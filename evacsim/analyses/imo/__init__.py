"""The advanced evacuation analysis of IMO MSC.1/Circ.1533."""
