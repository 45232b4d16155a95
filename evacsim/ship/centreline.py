"""Notice a plan that was drawn somewhere on a sheet, and not about the ship's centreline."""

import shapely

# Engineering judgement: a plan that begins this near is half of a ship, or a part of one.
NEAR_ENOUGH_M = 2.0


def off_centre_warnings(floors: list[shapely.Polygon]) -> list[str]:
    _, low_m, _, high_m = shapely.total_bounds(floors)
    if not max(low_m, -high_m) > NEAR_ENOUGH_M:
        return []
    return [
        f"All spaces lie from y = {low_m:.0f} to {high_m:.0f} m. Heel takes y = 0 as the centreline, which "
        "decides the depth of water and which craft are on the high side."
    ]
