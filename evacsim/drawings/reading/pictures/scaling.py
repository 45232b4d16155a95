"""The metres to a picture's pixel, and whether the plan bears them out."""

import numpy as np
from shapely import Polygon

from evacsim.drawings.geometry import long_axis, polygons_in
from evacsim.drawings.items import Drawing, Item, with_role
from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Notes

# With only the plan's length, a picture is traced again until the length found is this near to it.
MOST_ATTEMPTS, CLOSE_ENOUGH = 3, 0.03
# All engineering judgement.
POSSIBLE_SPAN_M = (1.0, 3000.0)
COARSEST_PIXEL_M, COARSEST_FOR_DOORS_M, COARSEST_FOR_WIDTHS_M = 1.0, 0.2, 0.06
USUAL_DOOR_M = (0.58, 1.7)
_THICKEST_STRAY_M = 0.3


def first_scale(drawing: Drawing, pixels: np.ndarray, mapping: MappingSpec) -> float:
    """Given only the plan's length, all that is drawn is taken for the plan."""
    if not mapping.scale:
        raise drawing.place.error(
            "a picture has no scale of its own",
            "Give --scale with the metres to a pixel, or --length with the plan's length in metres.",
        )
    sample = pixels[::2, ::2, 1] if pixels.size > 1e7 else pixels[..., 1]
    ground = int(np.median(sample[[0, -1]]))
    is_drawn = (sample < ground - 60) | (sample > ground + 60)
    spans = [np.flatnonzero(is_drawn.any(axis=axis)) for axis in (0, 1)]
    length = max((int(np.ptp(span)) + 1 for span in spans if len(span)), default=max(sample.shape))
    return mapping.scale.metres_per_unit(drawing, length * len(pixels) / len(sample))


def scale_for_length(mapping: MappingSpec, scale: float, traced_length_m: float) -> float:
    if mapping.scale and mapping.scale.length and not mapping.scale.line and traced_length_m:
        return scale * mapping.scale.length / traced_length_m
    return scale


def length_of(body: Polygon, step_m: float) -> float:
    """Over the outer walls, without the lines that stick out of them."""
    reach = _THICKEST_STRAY_M / 2 + step_m
    parts = polygons_in(body.buffer(-reach, join_style="mitre").buffer(reach, join_style="mitre"))
    return max((long_axis(part)[0].length for part in parts), default=0.0)


def require_possible(drawing: Drawing, pixels: np.ndarray, scale: float) -> None:
    span = max(pixels.shape[:2]) * scale
    if not POSSIBLE_SPAN_M[0] <= span <= POSSIBLE_SPAN_M[1] or scale > COARSEST_PIXEL_M:
        raise drawing.place.error(
            f"at {scale:.4g} m to a pixel the picture is {span:,.4g} m long, and cannot show a plan's doors",
            "Give the metres to one pixel, such as 0.02, or a scale on paper, such as 1:100.",
        )


def note_coarseness(step_m: float, notes: Notes) -> None:
    if step_m > COARSEST_FOR_DOORS_M:
        text = f"a traced pixel is {step_m:.3g} m, too coarse to find every door or tell its width"
        notes.add("problems", f"{text}; give a finer picture, or crop a large one")
    elif step_m > COARSEST_FOR_WIDTHS_M:
        notes.add("assumed", f"a traced pixel is {step_m:.3g} m, so a door's width may be wrong by as much")


def note_scale(
    drawing: Drawing, items: list[Item], traced_at: float, scale: float, length_m: float, notes: Notes
) -> None:
    widths = [item.geometry.length * scale / traced_at for item in with_role(items, "doors", "exits")]
    name = f"page {drawing.page} of {drawing.path.name}" if drawing.page else drawing.path.name
    text = f"{name} is traced at {scale:.4g} m to a pixel"
    text += f": the plan is {length_m * scale / traced_at:.4g} m long" if length_m else ""
    if not widths:
        is_marked = bool(with_role(items, "craft", "stairs"))
        doubt = "" if is_marked else ", and no wall has a gap of a door's width; check the scale"
        notes.add("problems" if doubt else "used", text + doubt)
        return
    door = float(np.median(widths))
    text += f"{' and' if length_m else ':'} a typical door {door:.2f} m wide"
    is_odd = door < USUAL_DOOR_M[0] or (door > USUAL_DOOR_M[1] and len(widths) > 5)
    if is_odd or abs(scale / traced_at - 1) >= CLOSE_ENOUGH:
        notes.add("problems", f"{text}; check the scale")
    else:
        notes.add("used", text)
