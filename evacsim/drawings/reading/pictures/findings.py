"""Put what tracing found into the import's notes, once each picture has its place on the ship."""

from collections import defaultdict
from dataclasses import replace

import shapely

from evacsim.drawings.items import SHUT_ROLE, Drawing, with_role
from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Mark, Notes
from evacsim.drawings.placement import Placement
from evacsim.drawings.reading.pictures.floor.shut_rooms import LARGEST_FURNITURE_M2
from evacsim.drawings.recognising.decks.sheets import Sheet

_MARKS = ("exits", "craft", "stairs_up", "stairs_down")
_WAY_IN_REACH_M = 0.45


def place_findings(sheets: list[Sheet], ways_in: list[Mark], mapping: MappingSpec, notes: Notes) -> None:
    """A shut suite is floor after all if the user has made one of the `ways_in` at it."""
    uses: dict[int, list[tuple[Drawing, Placement, Sheet]]] = defaultdict(list)
    for sheet in sheets:
        for drawing, placement in sheet.sources:
            if drawing.findings:
                uses[id(drawing.findings)].append((drawing, placement, sheet))
    for own in uses.values():
        _place(own, ways_in, notes)
    _note_shut_rooms(sheets, notes)
    drawings = [own[0][0] for own in uses.values()]
    scales = [drawing.metres_per_unit or 0.0 for drawing in drawings]
    if scales and max(scales) > 1.01 * min(scales) and mapping.scale and mapping.scale.length:
        text = f"one length gives the pictures scales from {min(scales):.4g} to {max(scales):.4g} m a pixel"
        notes.add("problems", f"{text}; if they have one scale, give it with --scale")
    layers = {item.layer for drawing in drawings for item in drawing.items}
    for key in _MARKS if drawings and mapping.colours else ():
        if getattr(mapping.colours, key) and key.replace("_", " ") not in layers:
            notes.add("problems", f"no picture has a usable mark in the colour of `{key}`")


def _place(uses: list[tuple[Drawing, Placement, Sheet]], ways_in: list[Mark], notes: Notes) -> None:
    drawing = uses[0][0]
    findings = drawing.findings or Notes()
    plans = [
        shapely.GeometryCollection([item.geometry for item in with_role(sheet.items, "rooms")]).envelope
        for *_, sheet in uses
    ]

    def deck_of(shape: shapely.Geometry) -> tuple[Placement, Sheet]:
        """Of several in one picture, the nearest."""
        shapes = [shapely.transform(shape, placement.to_ship) for _, placement, _ in uses]
        return uses[int(shapely.distance(plans, shapes).argmin())][1:]

    for (section, text), marks in findings.entries.items():
        if not marks:
            notes.add(section, text, count=findings.counts[section, text])
        for mark in marks:
            placement, sheet = deck_of(mark.shape)
            notes.on_deck(sheet.deck.id).add(section, text, shapely.transform(mark.shape, placement.to_ship))
    for suite in drawing.shut_suites:
        placement, sheet = deck_of(suite[-1].geometry)
        items = [item.moved(placement.to_ship) for item in suite]
        rooms, own = with_role(items, "rooms"), [way.shape for way in ways_in if way.deck == sheet.deck.id]
        is_opened = any(shapely.dwithin(own, room.geometry, _WAY_IN_REACH_M).any() for room in rooms)
        sheet.items += items if is_opened else [replace(room, role=SHUT_ROLE) for room in rooms]


def _note_shut_rooms(sheets: list[Sheet], notes: Notes) -> None:
    rooms = [(sheet.deck.id, item.geometry) for sheet in sheets for item in with_role(sheet.items, SHUT_ROLE)]
    total = sum(room.area for _, room in rooms if room.area > LARGEST_FURNITURE_M2)
    for deck, room in rooms:
        if room.area <= LARGEST_FURNITURE_M2:
            notes.on_deck(deck).add("left_out", "small closed shapes, taken as furniture or shafts", room)
        else:
            text = f"closed areas that no door leads to, left out ({total:,.0f} m2)"
            notes.on_deck(deck).add("problems", f"{text}; check that none is floor", room)
