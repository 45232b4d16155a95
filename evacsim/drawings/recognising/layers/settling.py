"""Settle by their shapes the layers of one deck whose names tell nothing, or disagree."""

from collections import Counter, defaultdict
from dataclasses import replace

import shapely
from shapely import LineString

from evacsim.drawings.geometry import (
    as_polygon,
    closed_up,
    cross_line,
    edges,
    is_closed,
    is_straight,
    tree_of,
)
from evacsim.drawings.items import Item, with_role
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.doors.symbols import find_openings
from evacsim.drawings.recognising.doors.wall_swings import door_sized
from evacsim.drawings.recognising.layers.likeness import (
    JAMB_M,
    SMALLEST_ROOM_M2,
    are_an_overlay,
    are_outlines,
    are_rooms,
    are_windows,
    lines_of,
)
from evacsim.drawings.recognising.layers.measures import (
    BESIDE_M,
    OPENING_M,
    TOUCH_M,
    KnownWalls,
    distances,
    joined_length,
    samples,
)
from evacsim.drawings.recognising.layers.roles import FLOOR_ROLES, GIVE_A_ROLE, UNKNOWN_ROLE, listed
from evacsim.drawings.recognising.rooms.hull_walls import is_in_use, open_deck
from evacsim.drawings.recognising.rooms.outline import enclosed_by
from evacsim.drawings.vocabulary import roles_of

# Engineering judgement.
_LONGEST_DOOR_M = 1.5 * OPENING_M[1]
_OPENINGS = ("exits", "doors", "windows")


def settle_roles(items: list[Item], notes: Notes) -> list[Item]:
    """No item is left with an unknown role."""
    layers = _Layers([replace(i, role=UNKNOWN_ROLE) if _belies_its_name(i) else i for i in items], notes)
    if layers.unsettled:
        layers.find_doors()
        layers.find_first_walls()
        layers.find_more_walls()
        layers.settle_the_rest()
    return without_footings(layers.settled, notes)


def _belies_its_name(item: Item) -> bool:
    if not item.is_guessed or item.is_point or item.arcs or item.attributes or is_closed(item):
        return False
    is_too_long = is_straight(item.geometry) and item.geometry.length > _LONGEST_DOOR_M
    return item.role == "zones" or (item.layer.strip() != "" and item.role == "doors" and is_too_long)


class _Layers:
    """The layers that are still open, and the items whose roles are settled."""

    def __init__(self, items: list[Item], notes: Notes) -> None:
        self.settled = [item for item in items if item.role != UNKNOWN_ROLE]
        self.unsettled: dict[str, list[Item]] = defaultdict(list)
        for item in with_role(items, UNKNOWN_ROLE):
            self.unsettled[item.layer].append(item)
        self._overlays = set[str]()
        self._notes, self._unsure = notes, list[str]()

    def _known(self) -> list[LineString]:
        return lines_of(with_role(self.settled, *FLOOR_ROLES, "hull", "towers"))

    def _take(self, layer: str, role: str, items: list[Item] | None = None) -> None:
        """The rest of the layer is left out."""
        everything = self.unsettled.pop(layer)
        taken = everything if items is None else items
        self.settled += [replace(item, role=role) for item in taken]
        self._notes.add(
            "used", f"layer '{layer}' as {role} (not in a mapping), by its shapes", count=len(taken)
        )
        if rest := len(everything) - len(taken):
            self._notes.add("left_out", f"lines on layer '{layer}' that are unlike {role}", count=rest)

    def find_doors(self) -> None:
        """A layer is for doors if swings are a good part of it."""
        swung = Counter[str]()
        for item in with_role(self.settled, "doors"):
            swung[item.layer] += sum(line.length for line in edges(item.geometry)) if item.arcs else 0
        for layer, items in list(self.unsettled.items()):
            arcs = sum(i.geometry.length for i in items if i.arcs and all(map(door_sized, i.arcs)))
            is_short = max(shapely.length([item.geometry for item in items])) <= 2 * _LONGEST_DOOR_M
            if is_short and swung[layer] + arcs > 0.2 * sum(shapely.length(lines_of(items))):
                self._take(layer, next((role for role in roles_of(layer) if role in _OPENINGS), "doors"))

    def find_first_walls(self) -> None:
        """The layers that doors hang in. If little is known even then, the one that is best joined up."""
        swings = [arc for item in with_role(self.settled, "doors", "exits") for arc in item.arcs]
        hinges = shapely.get_point([arc for arc in swings if door_sized(arc)], 1)
        hinges = hinges[distances(tree_of(self._known()), hinges) > JAMB_M] if len(hinges) else hinges
        while len(hinges) and (options := self._options()):
            held = {layer: distances(tree_of(own), hinges) <= JAMB_M for layer, own in options.items()}
            most = max(own.sum() for own in held.values())
            if most < max(1, 0.2 * len(swings)):
                break
            likely = (layer for layer in held if held[layer].sum() >= 0.8 * most)
            layer = max(likely, key=lambda name: sum(shapely.length(options[name])))
            self._take(layer, "walls")
            hinges = hinges[~held[layer]]
        lengths = {layer: joined_length(lines) for layer, lines in self._options().items()}
        best = max(lengths, key=lambda layer: ("walls" in roles_of(layer), lengths[layer]), default=None)
        if best is not None and sum(shapely.length(self._known())) <= 0.2 * lengths[best]:
            self._take_as_first(best)

    def _options(self) -> dict[str, list[LineString]]:
        return {layer: lines for layer, items in self.unsettled.items() if (lines := lines_of(items))}

    def _take_as_first(self, layer: str) -> None:
        items, hints = self.unsettled[layer], set(roles_of(layer))
        rooms = [area for area in enclosed_by(lines_of(items)) if area.area >= SMALLEST_ROOM_M2]
        is_lone_box = len(rooms) == len(items) == 1 and not with_role(self.settled, *_OPENINGS)
        if is_lone_box and not hints & set(FLOOR_ROLES) and self._is_one_of_several_scraps(layer):
            return
        is_outlines = "walls" not in hints and are_outlines(items) and ("rooms" in hints or len(items) > 2)
        self._take(layer, "rooms" if is_outlines else "walls")
        if not (hints & set(FLOOR_ROLES) or (layer == "0" and not self.unsettled)):
            self._unsure.append(layer)

    def _is_one_of_several_scraps(self, layer: str) -> bool:
        """Nothing then tells a room from a frame or a table."""
        known = KnownWalls(lines_of(self.unsettled[layer]))
        others = [lines for name, lines in self._options().items() if name != layer]
        found = {behaviour for lines in others for behaviour, _ in known.judge(lines)}
        return bool(others) and not found & {"wall", "filling"}

    def find_more_walls(self) -> None:
        """Layers whose lines stand on the known walls, as long as each brings in more."""
        while lines := self._known():
            known, before = KnownWalls(lines), len(self.unsettled)
            for layer, items in list(self.unsettled.items()):
                hints = roles_of(layer)
                if "walls" in hints or not are_outlines(items):
                    self._judge(layer, known, hints)
            if len(self.unsettled) == before:
                return

    def _judge(self, layer: str, known: KnownWalls, hints: tuple[str, ...]) -> None:
        items = self.unsettled[layer]
        owners = [item for item in items for _ in edges(item.geometry)]
        lines, shares = lines_of(items), Counter[str]()
        found = known.judge(lines)
        for behaviour, own in found:
            shares[behaviour] += sum(lines[index].length for index in own)
        inside = sum(shares.values()) - shares["apart"]
        opening = next((role for role in hints if role in _OPENINGS), None)
        may_be_doors = opening or not (hints or with_role(self.settled, "doors", "exits"))
        is_filling = shares["filling"] > 0.6 * inside
        has_swings = any(item.arcs and item.layer == layer for item in with_role(self.settled, "doors"))
        is_slight = sum(shares.values()) < 0.6 * sum(shapely.length(known.lines))
        if has_swings and is_slight and "walls" not in hints and known.share_beside(lines) > 0.5:
            self._take(layer, opening or "doors")
        elif is_filling and not opening and are_windows(items, known):
            self._take(layer, "windows")
        elif is_filling and may_be_doors:
            self._take(layer, opening or "doors")
            self._unsure += [] if opening else [layer]
        elif shares["wall"] > 0.3 * inside and are_an_overlay(items, known, self.settled):
            self._overlays.add(layer)
        elif "walls" in hints and shares["wall"] + shares["shadow"] + shares["filling"] > 0.3 * inside:
            self._take(layer, "walls")
        elif shares["wall"] > 0.5 * inside:
            kept = (
                owners[i] for behaviour, own in found if behaviour not in ("apart", "crossing") for i in own
            )
            self._take(layer, "walls", list({id(item): item for item in kept}.values()))
            self._unsure.append(layer)

    def settle_the_rest(self) -> None:
        unknown = []
        self._find_floor_outline()
        if lines := self._known():
            known = KnownWalls(lines)
            extent = closed_up(shapely.union_all(enclosed_by(lines, gap_m=OPENING_M[1])), 1.0).buffer(0.3)
            for layer, items in list(self.unsettled.items()):
                if are_outlines(items) and are_rooms(items, known, extent, self.settled):
                    name = "" if roles_of(layer) else layer
                    self._take(layer, "rooms", [replace(item, text=item.text or name) for item in items])
        for layer, items in list(self.unsettled.items()):
            others = [role for role in roles_of(layer) if role not in (*FLOOR_ROLES, *_OPENINGS)]
            if others and others[0] not in ("ignore", "labels"):
                self._take(layer, others[0])
                continue
            why = "which is no part of a layout" if others else "whose use is not known"
            self._notes.add("left_out", f"entities on layer '{layer}', {why}", count=len(items))
            may_matter = set(roles_of(layer)) & {"walls", "stairs", "towers", "craft", "obstacles"}
            if may_matter or not others or layer in self._overlays:
                unknown.append(layer)
        if self._unsure:
            text = f"layers taken for walls, rooms or doors by their shapes alone: {listed(self._unsure)}"
            self._notes.add("problems", f"{text}. If the picture agrees, give each that role in a mapping")
        if unknown:
            text = f"layers that are left out may hold walls, doors or furniture: {listed(unknown)}"
            self._notes.add("problems", f"{text}. {GIVE_A_ROLE}")

    def _find_floor_outline(self) -> None:
        """One outline round all the walls, which lies on the outer ones where there are any."""
        lines = self._known()
        for layer, items in list(self.unsettled.items()) if lines else ():
            if len(items) == 1 and is_closed(items[0]) and not roles_of(layer):
                around = shapely.covers(as_polygon(items[0]).buffer(BESIDE_M), lines)
                on_walls = distances(tree_of(lines), samples(lines_of(items))) <= TOUCH_M
                if around.mean() > 0.9 and 0.3 < on_walls.mean() < 0.95:
                    self._take(layer, "rooms")
                    self._unsure.append(layer)
                elif around.mean() > 0.9 and is_in_use(
                    open_deck(as_polygon(items[0]), lines, self.settled), self.settled
                ):
                    self._take(layer, "walls")
                    self._unsure.append(layer)


def without_footings(items: list[Item], notes: Notes) -> list[Item]:
    """Such a layer follows the other walls, and runs on across their doorways."""
    layers: dict[str, list[LineString]] = defaultdict(list)
    for item in with_role(items, "walls"):
        layers[item.layer] += edges(item.geometry)
    for layer in sorted({item.layer for item in with_role(items, "walls") if item.is_guessed}):
        lines, others = layers[layer], [line for name in layers if name != layer for line in layers[name]]
        is_minor = sum(shapely.length(lines)) < sum(shapely.length(others))
        if (
            is_minor
            and KnownWalls(others).share_beside(lines) > 0.6
            and _doorways_barred(lines, others, items) > 1
        ):
            text = f"layer '{layer}' runs across the doorways, so it is taken for a footing and left out"
            notes.add("problems", f"{text}. {GIVE_A_ROLE}")
            del layers[layer]
            items = [item for item in items if (item.layer, item.role) != (layer, "walls") or item.is_point]
    return items


def _doorways_barred(lines: list[LineString], others: list[LineString], items: list[Item]) -> int:
    doors = [door.geometry for door in find_openings(with_role(items, "doors"), others, Notes())]
    probes = tree_of(cross_line(door, BESIDE_M) for door in doors if door.length > OPENING_M[0])
    return len(set(probes.query(lines, "intersects")[1]) - set(probes.query(others, "intersects")[1]))
