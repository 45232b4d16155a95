"""The geometry and people of the tests in MSC.1/Circ.1533, annex 3, appendix 2."""

import math

from evacsim.verification.setup_folder import DECK, Entry, Setup, door, exit_door, people, space

STAIR_LENGTH_M, STAIR_RISE_M = 10.0, 5.0
STAIR_RUN_M = math.sqrt(STAIR_LENGTH_M**2 - STAIR_RISE_M**2)
CORNER = [(0, 0), (12, 0), (12, 12), (10, 12), (10, 2), (0, 2)]
SECONDARY_CABINS = ["cabin_5", "cabin_6", "cabin_11", "cabin_12"]


def corridor_walk() -> Setup:
    layout = {"spaces": [space("corridor", -1, 0, 40, 2)], "doors": [exit_door("out", 40, 0, 40, 2)]}
    return Setup("imo_01", layout, [people("corridor", positions=[[0, 1]], speed=1)])


def _stair(width_m: float, below: list[Entry], above: Entry, doors: list[Entry]) -> Entry:
    """A flight that rises from x = 0."""
    lower = {"deck": DECK, "line": [[0, 0], [0, width_m]]}
    upper = {"deck": "upper", "line": [[STAIR_RUN_M, 0], [STAIR_RUN_M, width_m]]}
    return {
        "decks": [{"id": DECK, "z": 0}, {"id": "upper", "z": STAIR_RISE_M}],
        "spaces": [*below, above | {"deck": "upper"}],
        "doors": doors,
        "stairs": [{"id": "stair", "lower": lower, "upper": upper}],
    }


def _stair_between_halls(width_m: float) -> Entry:
    end = STAIR_RUN_M + 10
    doors = [exit_door("down", -10, -4, -10, 6), exit_door("up", end, -4, end, 6, deck="upper")]
    return _stair(width_m, [space("below", -10, -4, 0, 6)], space("above", STAIR_RUN_M, -4, end, 6), doors)


def stair_walk(direction: str) -> Setup:
    name, start, x = ("imo_02", "below", -1) if direction == "up" else ("imo_03", "above", STAIR_RUN_M + 1)
    return Setup(name, _stair_between_halls(2), [people(start, positions=[[x, 1]], speed=1, goal=direction)])


def stair_crowd(direction: str, width_m: float) -> Setup:
    crowd = people("below" if direction == "up" else "above", count=round(100 * width_m), goal=direction)
    return Setup(f"stair_{direction}_{width_m:.1f}", _stair_between_halls(width_m), [crowd])


def small_room(name: str, **crowd: object) -> Setup:
    layout = {"spaces": [space("room", 0, 0, 8, 5)], "doors": [exit_door("out", 8, 2, 8, 3)]}
    return Setup(name, layout, [people("room", **crowd)])


def door_crowd(width_m: float, group: str) -> Setup:
    layout = {
        "spaces": [space("room", -10, -6, 0, 6), space("beyond", 0, -6, 4, 6)],
        "doors": [door("door", 0, -width_m / 2, 0, width_m / 2), exit_door("out", 4, -6, 4, 6)],
    }
    return Setup(
        f"door_{width_m:.1f}_{group}", layout, [people("room", count=round(120 * width_m), group=group)]
    )


def corner() -> Setup:
    layout = {"spaces": [space("corridor", *CORNER)], "doors": [exit_door("out", 10, 12, 12, 12)]}
    positions = [[0.4 + 0.8 * row, 0.25 + 0.5 * file] for row in range(5) for file in range(4)]
    return Setup("imo_06", layout, [people("corridor", positions=positions)])


def abreast() -> Setup:
    layout = {"spaces": [space("hall", 0, 0, 20, 51)], "doors": [exit_door("out", 20, 0, 20, 51)]}
    return Setup("imo_07", layout, [people("hall", positions=[[1, y] for y in range(1, 51)])])


def counterflow(opposing: int) -> Setup:
    """Each room is the other crowd's station, so the assembly times are those of entering it."""
    layout = {
        "spaces": [
            space("room_1", 0, 0, 10, 10, kind="assembly"),
            space("corridor", 10, 4, 20, 6),
            space("room_2", 20, 0, 30, 10, kind="assembly"),
        ],
        "doors": [door("door_1", 10, 4, 10, 6), door("door_2", 20, 4, 20, 6)],
    }
    files = sorted((0.25 + 0.5 * file for file in range(20)), key=lambda y: abs(y - 5))
    ranks = [[0.25 + 0.5 * row, y] for row in range(5) for y in files]
    population = [people("room_1", positions=ranks, goal="room_2")]
    if opposing:
        population.append(
            people("room_2", positions=[[30 - x, y] for x, y in ranks[:opposing]], goal="room_1")
        )
    return Setup(f"imo_08_{opposing:03d}", layout, population)


def large_room(exits: int) -> Setup:
    doors = [exit_door(f"exit_{x}_{y}", x, y, x + 1, y) for y in (0, 20) for x in (4, 25)]
    layout = {"spaces": [space("room", 0, 0, 30, 20)], "doors": doors[:exits]}
    return Setup(f"imo_09_{exits}_exits", layout, [people("room", count=1000)])


def cabin_area() -> Setup:
    spaces = [
        space("corridor", (0, 5), (18, 5), (18, 5.9), (7.2, 5.9), (7.2, 10.9), (6, 10.9), (6, 5.9), (0, 5.9))
    ]
    upper = [(x0, x1, 5.9, 10.9) for x0, x1 in ((0, 3), (3, 6), (7.2, 9), (9, 12), (12, 15), (15, 18))]
    lower = [(x0, x0 + 3, 5, 0) for x0 in range(0, 18, 3)]
    for number, (x0, x1, front, back) in enumerate(upper + lower, 1):
        line = [[round((x0 + x1) / 2 + side, 2), front] for side in (-0.45, 0.45)]
        berths = 1 if number == 3 else 2
        spaces.append(space(f"cabin_{number}", x0, front, x1, back, kind="cabin", capacity=berths, door=line))
    doors = [exit_door("main", 6, 10.9, 7.2, 10.9), exit_door("secondary", 18, 5, 18, 5.9)]
    others = [cabin["id"] for cabin in spaces[1:] if cabin["id"] not in SECONDARY_CABINS]
    population = [people(others, goal="main"), people(SECONDARY_CABINS, goal="secondary")]
    return Setup("imo_10", {"spaces": spaces, "doors": doors}, population)


def room_and_stair() -> Setup:
    end = STAIR_RUN_M + 2
    below = [space("room", -20, -1.5, -12, 3.5), space("corridor", -12, 0, 0, 2)]
    doors = [door("room_exit", -12, 0, -12, 2), exit_door("out", end, 0, end, 2, deck="upper")]
    return Setup(
        "imo_11",
        _stair(2, below, space("landing", STAIR_RUN_M, 0, end, 2), doors),
        [people("room", count=150)],
    )


def full_corridor(density: float) -> Setup:
    layout = {"spaces": [space("corridor", -60, 0, 60, 2)], "doors": [exit_door("out", 60, 0, 60, 2)]}
    return Setup(
        f"imo_12_{density:.1f}", layout, [people("corridor", count=round(240 * density))], max_time_s=30
    )
