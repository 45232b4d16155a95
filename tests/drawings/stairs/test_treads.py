"""Stairs that are drawn as treads or outlines, and what only looks like them."""

import cmath
import math

import pytest
from pytest import approx
from sketches import says
from stair_sketches import GOING_M, RISE_M, Halls, fan, faults, flight

RUN_M = 8 * GOING_M
TURN = 4 + RUN_M + 4j  # the middle of the first flight's last tread
SLANT = cmath.rect(1, math.radians(120))
FIRST = flight(4 + 4j, 1, 8)
HALF_LANDING = [[TURN - 0.6j, TURN + 1.2 - 0.6j, TURN + 1.2 + 2.1j, TURN + 2.1j]]
# The lines, the middle of the head, the run of the flights, and the arc that is walked on the landing.
SHAPES = {
    "L": (
        FIRST + flight(TURN + 0.6 + 0.6j, 1j, 8),
        TURN + 0.6 + (0.6 + RUN_M) * 1j,
        2 * RUN_M,
        0.3 * math.pi,
    ),
    "U": (FIRST + flight(TURN + 1.5j, -1, 8) + HALF_LANDING, 4 + 5.5j, 2 * RUN_M, 0.75 * math.pi),
    "angled": (
        FIRST + flight(TURN + 1j - 1j * SLANT, SLANT, 8),
        TURN + 1j - 1j * SLANT + RUN_M * SLANT,
        2 * RUN_M,
        2 / 3 * math.pi,
    ),
    "winders": (
        FIRST + fan(TURN + 0.6j, -90, 30, 3, 0, 1.2) + flight(TURN + 0.6 + 0.6j, 1j, 8),
        TURN + 0.6 + (0.6 + RUN_M) * 1j,
        2 * RUN_M + 0.3 * math.pi,
        0,
    ),
}


@pytest.mark.parametrize(("layer", "degrees"), [("STAIRS", 0), ("WALLS", 33), ("SKALA", 90)])
@pytest.mark.parametrize("shape", SHAPES)
def test_a_stair_that_turns_has_its_width_and_length(tmp_path, shape, layer, degrees):
    lines, head, run_m, landing_m = SHAPES[shape]
    halls = Halls(3, degrees).draw(layer, lines).write("UP", 3.6 + 4j)
    layout, _ = halls.load(tmp_path)
    assert [(stair.lower.id, stair.upper.id) for stair in layout.stairs] == [("d1", "d2"), ("d2", "d3")]
    for stair in layout.stairs:
        assert [halls.middle(line) for line in stair.lines[::2]] == approx([4 + 4j, head], abs=0.06)
        assert [line.length for line in stair.lines] == approx([1.2] * 3, abs=0.06)
        assert stair.length_m == approx(math.hypot(run_m, RISE_M) + landing_m, rel=0.02)
    assert len(layout.spaces) == 3
    assert not faults(layout)


@pytest.mark.parametrize("layer", ["STAIRS", "WALLS"])
@pytest.mark.parametrize("goings", [12, 16])
def test_a_spiral_stair_is_walked_along_the_middles_of_its_treads(tmp_path, layer, goings):
    layout, _ = Halls(3).draw(layer, fan(8 + 6j, 0, 22.5, goings)).load(tmp_path)
    walked_m = math.hypot(0.6 * math.radians(22.5 * goings), RISE_M)
    assert [stair.length_m for stair in layout.stairs] == approx([walked_m] * 2, rel=0.06)
    assert [stair.lines[0].length for stair in layout.stairs] == approx([1, 1], abs=0.06)
    assert not faults(layout)


@pytest.mark.parametrize("layer", ["STAIRS", "WALLS"])
@pytest.mark.parametrize("way", [1, -1])
def test_an_arrow_points_up_and_a_break_line_is_no_wall(tmp_path, layer, way):
    arrow = [[8 + 4j + way * point for point in line] for line in ([-2, 2], [1.8 + 0.1j, 2, 1.8 - 0.1j])]
    break_line = [[7.5 + 3.4j, 7.9 + 3.9j, 7.8 + 4.1j, 8.2 + 3.9j, 8.1 + 4.1j, 8.5 + 4.6j]]
    halls = Halls().draw(layer, flight(8 - RUN_M + 4j, 1, 16) + arrow + break_line)
    layout, report = halls.load(tmp_path)
    (stair,) = layout.stairs
    assert halls.middle(stair.lines[0]) == approx(8 - way * RUN_M + 4j)
    assert [space.polygon.area for space in layout.spaces] == approx([192 - 1.2 * 2 * RUN_M] * 2)
    assert report.problems == []


@pytest.mark.parametrize("layer", ["STAIRS", "WALLS"])
def test_a_stair_that_the_lowest_deck_shows_only_in_part_is_whole(tmp_path, layer):
    lines, _, run_m, landing_m = SHAPES["U"]
    layout, _ = Halls().draw(layer, flight(4 + 4j, 1, 6), [1]).draw(layer, lines, [2]).load(tmp_path)
    assert [stair.length_m for stair in layout.stairs] == approx(
        [math.hypot(run_m, RISE_M) + landing_m], 0.01
    )
    assert not faults(layout)


def test_a_stair_that_is_drawn_a_little_shifted_joins(tmp_path):
    lines = flight(4 + 4j, 1, 16)
    halls = Halls().draw("STAIRS", lines, [1]).draw("STAIRS", lines, [2], 0.2 + 0.3j).write("UP", 3.6 + 4j)
    (stair,) = halls.load(tmp_path)[0].stairs
    assert halls.middle(stair.lines[-1]) == approx(4.2 + 2 * RUN_M + 4.3j)


def test_the_last_risers_may_be_part_of_a_wall_line(tmp_path):
    lines, _, run_m, landing_m = SHAPES["U"]
    inner = [line for line in lines if any(abs(point.real - 4) > 1e-6 for point in line)]
    halls = (
        Halls(3)
        .draw("STAIRS", inner)
        .draw("WALLS", [[4 + 3.4j, 4 + 6.1j, 7.44 + 6.1j, 7.44 + 3.4j, 4 + 3.4j]])
    )
    layout, _ = halls.load(tmp_path)
    assert [stair.length_m for stair in layout.stairs] == approx(
        [math.hypot(run_m, RISE_M) + landing_m] * 2, 0.01
    )
    assert len(layout.spaces) == 3
    assert not faults(layout)


def test_two_flights_side_by_side_in_the_open_are_two_stairs(tmp_path):
    layout, _ = Halls().draw("STAIRS", flight(6 + 4j, 1, 16) + flight(6 + 5.5j, 1, 16)).load(tmp_path)
    assert [stair.length_m for stair in layout.stairs] == [None, None]


@pytest.mark.parametrize(
    ("corners", "run_m"),
    [
        ([0, 4, 4 + 3j, 3 + 3j, 3 + 1j, 1j, 0], 6),
        ([0, 3, 3 + 2.4j, 2.4j, 1.4j, 2 + 1.4j, 2 + 1j, 1j, 0], 6.4),
    ],
)
def test_an_outline_that_bends_is_walked_along(tmp_path, corners, run_m):
    layout, _ = Halls().draw("STAIRS", [corners], shift=5 + 5j).load(tmp_path)
    assert [stair.length_m for stair in layout.stairs] == approx([math.hypot(run_m, RISE_M)], 0.01)
    assert not faults(layout)


def test_a_round_outline_is_a_spiral_stair_of_guessed_length(tmp_path):
    layout, report = Halls(3).draw("STAIRS", fan(8 + 6j, 0, 15, 24)[-1:]).load(tmp_path)
    assert [stair.lines[0].length for stair in layout.stairs] == approx([1, 1], abs=0.02)
    assert says(report.assumed, "length is guessed")
    assert not faults(layout)


def test_a_room_that_is_outlined_as_a_stair_is_a_tower(tmp_path):
    room = [[10, 16, 16 + 3j, 10 + 3j, 10]]
    layout, _ = (
        Halls().draw("WALLS", room).draw("STAIRS", room).draw("DOORS", [[10 + 1j, 10 + 2j]]).load(tmp_path)
    )
    assert [len(stair.parts) for stair in layout.stairs] == [3]
    assert not faults(layout)


LOOKALIKES = {
    "tiles": [[n * 0.3, n * 0.3 + 3j] for n in range(11)] + [[n * 0.3j, n * 0.3j + 3] for n in range(11)],
    "hatching": [[n * 0.4, n * 0.4 + 1 + 1j] for n in range(12)] + [[0, 5], [1j, 5.4 + 1j]],
    "grating": [[n * 0.1, n * 0.1 + 1j] for n in range(30)] + [[0, 2.9], [1j, 2.9 + 1j]],
    "benches": [[n * 0.9 + d, n * 0.9 + d + 3j] for n in range(6) for d in (0, 0.3)] + [[0, 4.8]],
    "planks": [[n * 0.2, n * 0.2 + 3j] for n in range(45)] + [[0, 8.8]],
}


@pytest.mark.parametrize("kind", LOOKALIKES)
def test_other_rows_of_lines_join_no_decks(tmp_path, kind):
    assert Halls().draw("MISC", LOOKALIKES[kind], shift=4 + 4j).load(tmp_path)[0].stairs == []


def test_a_table_joins_no_decks(tmp_path):
    halls = Halls().draw("MISC", flight(8 + 2j, 1j, 12, 3))
    for row in range(12):
        halls.write("item", 8 + (2.1 + row * GOING_M) * 1j).write("item", 8 + (2.1 + row * GOING_M) * 1j, 2)
    assert halls.load(tmp_path)[0].stairs == []


@pytest.mark.parametrize(
    ("decks", "layer", "goings", "stairs", "doubt"),
    [
        ([1, 2], "WALLS", 16, 1, "by their shapes alone"),
        ([1], "WALLS", 16, 0, "on one deck only"),
        ([1, 2], "STAIRS", 3, 0, "a few steps"),
        ([1], "STAIRS", 6, 1, "too short for their rise"),
    ],
)
def test_doubts_are_problems(tmp_path, decks, layer, goings, stairs, doubt):
    layout, report = Halls().draw(layer, flight(4 + 4j, 1, goings), decks).load(tmp_path)
    assert len(layout.stairs) == stairs
    assert says(report.problems, doubt)


@pytest.mark.parametrize("layer", ["STAIRS", "WALLS"])
def test_a_stair_on_the_only_deck_leads_nowhere_and_loses_no_floor(tmp_path, layer):
    layout, report = Halls(1).draw(layer, SHAPES["U"][0]).load(tmp_path)
    assert len(layout.spaces) == 1
    assert says(report.problems, "no deck to lead to")
    assert not says(report.problems, "in no space")
