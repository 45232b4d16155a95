"""Which of a layout's zones really divide the ship along its length, as main vertical zones do."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely

from evacsim.files.errors import Problem
from evacsim.ship.layout import Layout, Space

# Engineering judgement. A zone's stretch leaves out this share of its floor at each end, so that neither a
# step in a bulkhead nor one mislabelled space draws it out.
OUTLYING_SHARE = 0.1
MOST_OVERLAP = 1 / 3  # of the shorter of two stretches
LEAST_FLOOR = 1 / 4  # of the mean of the zones


@dataclass(frozen=True)
class Division:
    """One stretch of the ship. It goes by the first of its `zones`."""

    zones: tuple[str, ...]
    aft_m: float
    fore_m: float
    floor_m2: float

    @property
    def name(self) -> str:
        return self.zones[0]

    @property
    def length_m(self) -> float:
        """What it would be with its floor spread evenly."""
        return (self.fore_m - self.aft_m) / (1 - 2 * OUTLYING_SHARE)

    def overlap(self, other: "Division") -> float:
        """As a share of the shorter. It is negative if they lie apart."""
        shared_m = min(self.fore_m, other.fore_m) - max(self.aft_m, other.aft_m)
        return shared_m / min(self.fore_m - self.aft_m, other.fore_m - other.aft_m)


def divisions_of(layout: Layout) -> list[Division]:
    """From aft forward. A zone that is very small, or lies above or beside another, is a part of that one."""
    spaces: dict[str, list[Space]] = {}
    for space in layout.spaces:
        if space.zone:
            spaces.setdefault(space.zone, []).append(space)
    zones = [_stretch(zone, own) for zone, own in sorted(spaces.items())]
    least_m2 = LEAST_FLOOR * sum(zone.floor_m2 for zone in zones) / max(len(zones), 1)
    # The fullest come first, or a thin zone that runs the length of the ship would swallow the others.
    zones.sort(key=lambda zone: (zone.floor_m2 < least_m2, -round(zone.floor_m2 / zone.length_m, 3)))
    divisions: list[Division] = []
    for zone in zones:
        if zone.floor_m2 < least_m2 or any(zone.overlap(other) > MOST_OVERLAP for other in divisions):
            _join(zone, divisions)
        else:
            divisions.append(zone)
    while len(divisions) > 1:
        smallest = min(divisions, key=lambda each: each.floor_m2)
        if smallest.floor_m2 >= LEAST_FLOOR * np.mean([each.floor_m2 for each in divisions]):
            break
        divisions.remove(smallest)
        _join(smallest, divisions)
    return sorted(divisions, key=lambda each: each.aft_m)


def find_false_zones(layout: Layout) -> Iterator[Problem]:
    """Only in a passenger ship, since another layout may use its zones as it likes."""
    for division in divisions_of(layout) if layout.particulars.type else []:
        if others := sorted(division.zones[1:]):
            place = next(space.place for space in layout.spaces if space.zone == others[0])
            names = ", ".join(f"'{name}'" for name in others)
            cause = (
                f"the IMO analysis counts zone {names} as a part of '{division.name}', "
                "being very small or in the same stretch of the ship"
            )
            yield Problem(place, cause, "Give a main vertical zone one name, on every deck and both sides.")


def _stretch(zone: str, spaces: list[Space]) -> Division:
    polygons = [space.polygon for space in spaces]
    areas_m2, (aft_m, _, fore_m, _) = shapely.area(polygons), shapely.bounds(polygons).T
    # Each space's floor is taken as spread evenly along its length.
    edges_m = np.unique([aft_m, fore_m])
    widths_m = np.zeros(len(edges_m))
    for ends_m, sign in ((aft_m, 1), (fore_m, -1)):
        np.add.at(widths_m, np.searchsorted(edges_m, ends_m), sign * areas_m2 / (fore_m - aft_m))
    floor_m2 = np.append(0, (widths_m.cumsum()[:-1].clip(min=0) * np.diff(edges_m)).cumsum())
    from_m, to_m = np.interp([OUTLYING_SHARE, 1 - OUTLYING_SHARE], floor_m2 / floor_m2[-1], edges_m)
    return Division((zone,), float(from_m), float(to_m), round(float(areas_m2.sum()), 6))


def _join(part: Division, divisions: list[Division]) -> None:
    index = max(range(len(divisions)), key=lambda index: part.overlap(divisions[index]))
    host = divisions[index]
    divisions[index] = replace(host, zones=host.zones + part.zones, floor_m2=host.floor_m2 + part.floor_m2)
