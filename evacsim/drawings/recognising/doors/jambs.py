"""The frames of doors, which stand between a symbol and its wall."""

import shapely
from shapely import LineString, Point
from shapely.ops import substring

from evacsim.drawings.geometry import frame, is_closed, long_axis, overshot, tree_of
from evacsim.drawings.items import Item, with_role

# Both engineering judgement.
_FRAME_M = 0.3
_MULLION_M = 0.2


def from_jamb_to_jamb(doors: list[LineString], chains: list[LineString]) -> list[LineString]:
    """The lines that close the doors' gaps. A symbol seldom touches both ends of its wall."""
    walls, posts = tree_of(chains), tree_of(Point(door.coords[end]) for door in doors for end in (0, -1))
    closing = []
    for number, door in enumerate(doors):
        along, ends = frame(door)[1], []
        for post in posts.geometries[2 * number : 2 * number + 2]:
            near = list(walls.geometries[walls.query(post, "dwithin", _FRAME_M)])
            axis = LineString([post.coords[0] - _FRAME_M * along, post.coords[0] + _FRAME_M * along])
            in_line = [hit for hit in shapely.intersection(axis, near) if not hit.is_empty]
            others = [
                posts.geometries[hit] for hit in posts.query(post, "dwithin", _FRAME_M) if hit // 2 < number
            ]
            targets = shapely.GeometryCollection(in_line or near or others or [post])
            ends.append(shapely.shortest_line(post, targets).coords[1])
        line = LineString(ends)
        is_alike = abs(frame(line)[1] @ along) > 0.99 and line.length > 0.7 * door.length
        ties = [LineString([end, door.coords[at]]) for end, at in zip(ends, (0, -1), strict=True)]
        closing += [line] if is_alike else [door, *(tie for tie in ties if tie.length)]
    return [overshot(line) for line in closing]


def without_mullions(items: list[Item], doors: list[LineString]) -> list[Item]:
    """Scraps of wall amid a doorway are parts of its frame, and a slender outline there is its sill."""
    middles = tree_of(
        substring(door, 0.2, 0.8, normalized=True).buffer(_MULLION_M, cap_style="flat") for door in doors
    )
    scraps = [item for item in with_role(items, "walls") if item.geometry.length < 2 * _MULLION_M]
    amid = {id(item) for item in scraps if len(middles.query(item.geometry, "within"))}
    for item in filter(is_closed, with_role(items, "rooms")):
        axis, width_m = long_axis(item.geometry)
        if width_m <= _FRAME_M and len(middles.query(axis.centroid, "within")):
            amid.add(id(item))
    return [item for item in items if id(item) not in amid]
