"""Load a flooded layout, and sound its water."""

import numpy as np
from support import load

from evacsim.verification.setup_folder import people, space

HALL = {"spaces": [space("hall", 0, -5, 20, 5, kind="assembly")]}
TWO_DECKS = {
    "decks": [{"id": "lower", "z": 0, "height": 2.5}, {"id": "upper", "z": 3, "height": 2.5}],
    "spaces": [space("below", 0, -2, 5, 2, kind="assembly"), space("above", 9, -2, 14, 2, deck="upper")],
    "stairs": [
        {
            "id": "stair",
            "lower": {"deck": "lower", "line": [[5, -0.5], [5, 0.5]]},
            "upper": {"deck": "upper", "line": [[9, -0.5], [9, 0.5]]},
        }
    ],
}


def flooded(folder, layout, flood, attitude=None, tables=None, max_time=100):
    hazards = {"flood": flood} | ({"attitude": attitude} if attitude else {})
    population = [people(layout["spaces"][0]["id"], count=1)]
    return load(folder, layout, population, tables, hazards=hazards, max_time=max_time)


def sound(scenario, time_s, name, x, y, run=0):
    surface = [each.id for each in scenario.ship.surfaces].index(name)
    water = scenario.hazards.casualty_of(run).water
    return water.depth_m(time_s, np.array([surface]), np.array([x], float), np.array([y], float))[0]
