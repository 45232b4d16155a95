"""Put what tracing found into the import's notes, once each picture has its place on the ship."""

from collections import defaultdict

import shapely

from evacsim.drawings.items import Drawing, with_role
from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.placement import Placement
from evacsim.drawings.recognising.decks.sheets import Sheet

_MARKS = ("exits", "craft", "stairs_up", "stairs_down")


def place_findings(sheets: list[Sheet], mapping: MappingSpec, notes: Notes) -> None:
    uses: dict[int, list[tuple[Drawing, Placement, Sheet]]] = defaultdict(list)
    for sheet in sheets:
        for drawing, placement in sheet.sources:
            if drawing.findings:
                uses[id(drawing.findings)].append((drawing, placement, sheet))
    for own in uses.values():
        _place(own, notes)
    drawings = [own[0][0] for own in uses.values()]
    scales = [drawing.metres_per_unit or 0.0 for drawing in drawings]
    if scales and max(scales) > 1.01 * min(scales) and mapping.scale and mapping.scale.length:
        text = f"one length gives the pictures scales from {min(scales):.4g} to {max(scales):.4g} m a pixel"
        notes.add("problems", f"{text}; if they have one scale, give it with --scale")
    layers = {item.layer for drawing in drawings for item in drawing.items}
    for key in _MARKS if drawings and mapping.colours else ():
        if getattr(mapping.colours, key) and key.replace("_", " ") not in layers:
            notes.add("problems", f"no picture has a usable mark in the colour of `{key}`")


def _place(uses: list[tuple[Drawing, Placement, Sheet]], notes: Notes) -> None:
    """Of several decks in one picture, the nearest takes each finding."""
    findings = uses[0][0].findings or Notes()
    plans = [
        shapely.GeometryCollection([item.geometry for item in with_role(sheet.items, "rooms")]).envelope
        for *_, sheet in uses
    ]
    for (section, text), marks in findings.entries.items():
        if not marks:
            notes.add(section, text, count=findings.counts[section, text])
        for mark in marks:
            shapes = [shapely.transform(mark.shape, placement.to_ship) for _, placement, _ in uses]
            nearest = min(range(len(uses)), key=lambda number: plans[number].distance(shapes[number]))
            notes.on_deck(uses[nearest][2].deck.id).add(section, text, shapes[nearest])
