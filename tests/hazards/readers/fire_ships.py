"""Small ships, and a way to read a fire source onto one and to ask it for air."""

import json

import numpy as np

from evacsim.files.document import read_document
from evacsim.files.schema import validate
from evacsim.hazards.fire.source import FireContext
from evacsim.ship.ship import load_ship
from evacsim.verification.setup_folder import DECK, door, space

HEAD_M = 1.8
TWO_ROOMS = {
    "spaces": [space("cabin", 0, 0, 4, 4), space("hall", 4, 0, 8, 4)],
    "doors": [door("between", 4, 1, 4, 2)],
}
# Surfaces 0 and 1 are the two lobbies, and 2 is the flight, which climbs 3 m between x = 4 and x = 8.
TWO_DECKS = {
    "decks": [{"id": DECK, "z": 10}, {"id": "upper", "z": 13}],
    "spaces": [space("foot", 0, 0, 4, 4), space("head", 8, 0, 12, 4, deck="upper")],
    "stairs": [
        {
            "id": "flight",
            "lower": {"deck": DECK, "line": [[4, 1], [4, 3]]},
            "upper": {"deck": "upper", "line": [[8, 1], [8, 3]]},
        }
    ],
}


def ship_of(folder, layout):
    path = folder / "layout.yaml"
    path.write_text(json.dumps({"format": 1, "decks": [{"id": DECK, "z": 0}]} | layout), encoding="utf-8")
    return load_ship(path)


def read_source(reader, schema, folder, settings, layout=TWO_ROOMS, end_s=100, hold=False, heights=(HEAD_M,)):
    path = folder / "fire.yaml"
    path.write_text(json.dumps(settings, indent=1, default=str), encoding="utf-8")
    document = read_document(path)
    context = FireContext(ship_of(folder, layout), end_s, hold, heights, folder.joinpath, document.place)
    return reader(validate(document, schema), context)


def saved(fire, folder):
    """A folder that holds only what a results folder would keep."""
    folder.mkdir()
    for name, content in fire.files.items():
        (folder / name).write_bytes(content)
    return folder


def field_of(fire):
    return fire.source.draw(lambda name: 0.5).field if hasattr(fire, "source") else fire


def air_at(fire, time_s, surface=0, x=1.0, y=1.0, height_m=HEAD_M):
    air = field_of(fire).air(time_s, np.array([surface]), np.array([x]), np.array([y]), height_m)
    return {name: values.item() for name, values in air.items()}


def is_covered(fire, surface, x=1.0, y=1.0):
    return field_of(fire).covers(np.array([surface]), np.array([x]), np.array([y])).item()


def says(sentences, *words):
    return any(all(word in sentence for word in words) for sentence in sentences)
