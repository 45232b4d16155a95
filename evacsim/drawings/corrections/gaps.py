"""Let a wall or an exit that the user adds close a room which would leak, before the rooms are found."""

from dataclasses import replace

import shapely

from evacsim.drawings.geometry import edges, tree_of
from evacsim.drawings.items import Item, with_role

# It is no wall until the layers' roles are settled, since it would sway what the others are taken for.
CLOSING_ROLE = "closing"
# A line spans a gap if its ends are this near to walls, and its middle is not. Engineering judgement.
_END_M, _MIDDLE_M = 0.5, 0.2


def with_gaps_closed(items: list[Item]) -> list[Item]:
    if not (closing := with_role(items, CLOSING_ROLE)):
        return items
    drawn = [line for item in with_role(items, "walls") for line in edges(item.geometry)]
    walls, kept = tree_of(drawn), [item for item in items if item.role != CLOSING_ROLE]
    for item in closing if drawn else []:
        # Several walls in a row may close one gap.
        others = [each.geometry for each in closing if each is not item]
        ends = shapely.points(shapely.get_coordinates(item.geometry))
        is_held = [
            len(walls.query(end, "dwithin", _END_M)) or any(end.dwithin(others, _END_M)) for end in ends
        ]
        if all(is_held) and not len(walls.query(item.geometry.centroid, "dwithin", _MIDDLE_M)):
            kept.append(replace(item, role="walls"))
    return kept
