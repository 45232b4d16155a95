"""Refuse the results of a fire model that do not cover the whole run."""

from evacsim.files.errors import Place
from evacsim.hazards.fire.source import Air, FireContext
from evacsim.hazards.space_tables import HARMLESS_AIR

# Models keep time in single precision, so a run to 600 s may save its last frame at 599.9999 s.
_CLOCK_ERROR = 1e-5


def require_start(start_s: float, first: Air, place: Place) -> None:
    """Refuse a late first frame, unless its air is still harmless."""
    for name, values in first.items():
        low, high = HARMLESS_AIR.get(name, (0, 0))
        if start_s > 0 and ((values < low) | (values > high)).any():
            raise place.error(
                f"the results start at {start_s:g} s with the hazard already there",
                "Give results that begin at time 0.",
            )


def require_end(end_s: float, place: Place, context: FireContext) -> list[str]:
    """Refuse results that end early, unless the scenario holds them: then a fact that says so."""
    if end_s >= context.max_time_s * (1 - _CLOCK_ERROR):
        return []
    if not context.holds_last:
        raise context.locate("file").error(
            f"max_time is {context.max_time_s:g} s, but the results end at {end_s:g} s ({place})",
            "Extend the fire simulation, lower max_time, or add `after_end: hold` to keep the last values.",
        )
    return [f"The results end at {end_s:g} s, and their last values are held from then on."]
