"""The legend, in as many rows as it needs."""

from pygame import Surface

from evacsim.hazards.models.smoke.field import SmokeField
from evacsim.viz.viewer import theme
from evacsim.viz.viewer.canvas import Canvas
from evacsim.viz.viewer.colourings import COLOURINGS, FLAME, Key
from evacsim.viz.viewer.decks.crowd import marker
from evacsim.viz.viewer.decks.overlays import NO_DATA, OVERLAYS
from evacsim.viz.viewer.decks.routes import ROUTE_COLOUR
from evacsim.viz.viewer.review import Review

ROW_HEIGHT, GAP = 28, 12


def legend_of(review: Review, lacks_data: bool) -> dict[str, list[Key]]:
    """Only what the scenario can never show is left out, so that the rows stay put while it plays."""
    colouring, scenario = COLOURINGS[review.colouring], review.subject.recording.scenario
    groups = {colouring.title: colouring.keys}
    groups |= {overlay.title: overlay.keys for name, overlay in OVERLAYS.items() if name in review.overlays}
    others = [NO_DATA] * lacks_data + [Key("Planned routes", ROUTE_COLOUR, "line")] * (
        "routes" in review.overlays
    )
    others += [Key("Closed", theme.VERMILION, "line")] * bool(scenario.events or scenario.hazards.flood)
    others += [FLAME] * isinstance(review.subject.recording.observer.fire_field, SmokeField)
    return groups | ({"": others} if others else {})


def render_legend(canvas: Canvas, width_px: int, groups: dict[str, list[Key]]) -> Surface:
    gap, row_px, x, y = canvas.px(GAP), canvas.px(ROW_HEIGHT), 0, canvas.px(ROW_HEIGHT) // 2
    placed = []
    for title, keys in groups.items():
        pieces = [(canvas.letters(title, 14, theme.INK, True), gap)]
        for key in keys:
            pieces += [(_sign(canvas, key), gap), (canvas.letters(key.label, 14, theme.INK), gap // 3)]
        if x + sum(piece.get_width() + before for piece, before in pieces) > width_px:
            x, y = 0, y + row_px
        for piece, before in pieces:
            placed.append((piece, piece.get_rect(midleft=(x + before, y))))
            x = placed[-1][1].right
        x += gap
    legend = Surface((width_px, y + row_px // 2), 0, canvas.surface)
    legend.fill(theme.WHITE)
    legend.blits(placed)
    return legend


def _sign(canvas: Canvas, key: Key) -> Surface:
    if key.shape not in ("swatch", "line"):
        return marker(key.colour, key.shape, canvas.px(6))
    sign = Surface((canvas.px(16), canvas.px(16 if key.shape == "swatch" else 4)), 0, 32)
    sign.fill(key.colour)
    return sign
