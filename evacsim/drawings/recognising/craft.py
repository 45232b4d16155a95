"""Tell a deck's survival craft apart."""

from dataclasses import replace

import shapely

from evacsim.drawings.geometry import is_straight, polygons_in
from evacsim.drawings.items import Item, with_role


def find_craft(items: list[Item]) -> list[Item]:
    """Each lone straight line, and the outline of each cluster of other lines."""
    items = with_role(items, "craft")
    described = [item for item in items if "id" in item.attributes and is_straight(item.geometry)]
    items = [item for item in items if item not in described]
    shapes = (item.geometry.convex_hull.buffer(0.01) for item in items)
    found = []
    for cluster in polygons_in(shapely.union_all(list(shapes))):
        own = [item for item in items if cluster.intersects(item.geometry)]
        is_line = len(own) == 1 and is_straight(own[0].geometry)
        outline = shapely.GeometryCollection([item.geometry for item in own]).convex_hull
        found.append(own[0] if is_line else replace(own[0], geometry=outline))
    return described + sorted(found, key=lambda item: item.geometry.bounds)
