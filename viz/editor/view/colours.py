"""What the editor adds to the viewer's theme."""

from evacsim.viz.viewer import theme

# Stronger than the viewer's, since here the kinds must be told apart, and floor from what is not floor.
TINTS = {
    "cabin": "#cfe3f5",
    "corridor": "#e4f3f7",
    "public": "#fbebc8",
    "service": "#ecd9e8",
    "assembly": "#b4e3cf",
    "stair": "#f8f3a6",
    "machinery": "#d0d3d8",
    "vehicle": "#dcd6f0",
    "open": "#e4edc9",
}
# The colour of each line, and its thickness in metres.
FITTINGS = {
    "door": (theme.BLUE, 0.1),
    "exit": (theme.GREEN, 0.3),
    "craft": ("#d97700", 0.3),
    "stair": ("#7a6400", 0.14),
    "tower": ("#7a6400", 0.05),
}
DOUBT, CORRECTION, CHOSEN = "#d21f1f", "#b0308f", "#5b3fd0"
