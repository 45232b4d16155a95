"""How a layout becomes rooms and vents, and what people then breathe."""

import math

import numpy as np
import pytest
from smoke_support import CABINS, HALL, TWO_DECKS, air_at, field_of, read, steady
from support import ROOT, moved

from evacsim.files.document import read_document
from evacsim.hazards.models.rooms.door_states import OPEN, SHUT
from evacsim.hazards.models.smoke.case import OUTSIDE
from evacsim.verification.setup_folder import DECK, door, space

CABIN_FIRE = {"space": "cabin", "growth": "fast", "peak_kw": 800}
FERRY = ROOT / "layouts" / "ferry.yaml"


def test_doors_have_their_documented_states(tmp_path):
    spaces = [
        space(name, 6 * n, 0, 6 * n + 6, 6, zone="aft" if n < 4 else "fore") for n, name in enumerate("abcde")
    ]
    spaces += [space("f", 30, 0, 36, 6, zone="bow"), space("deck", 36, 0, 42, 6, kind="open")]
    doors = [
        door("plain", 6, 1, 6, 2),
        door("gap", 12, 0, 12, 6),
        door("tight", 18, 1, 18, 2, kind="watertight"),
    ]
    doors += [door("fire", 24, 1, 24, 2), door("hold", 30, 0, 30, 6), door("weather", 36, 1, 36, 2)]
    network = read(tmp_path, {"spaces": spaces, "doors": doors}, {"space": "a"} | steady(10)).source.network
    found = [(vent.timing, round(vent.area_m2, 6)) for vent in network.vents[:6]]
    assert found == [(OPEN, 2), (OPEN, 14.4), (SHUT, 2), (SHUT, 2), (OPEN, 14.4), (OPEN, 2)]
    assert [network.vents[n].leak_m2 for n in (2, 3)] == [0.001, 0.02]
    assert network.vents[5].second == OUTSIDE


def test_furniture_is_air_and_a_tower_is_part_of_its_landing(tmp_path):
    hall = space("hall", 0, 0, 20, 10, deck=[DECK, "upper"])
    hall["obstacles"] = [{"rect": [0, 0, 3, 2]}, {"rect": [10, 4, 16, 7]}]
    tower = {
        "id": "t",
        "decks": [DECK, "upper"],
        "line": [[10, 7], [10, 4]],
        "length": 6,
        "door": [[10, 5], [10, 6]],
    }
    layout = {"decks": TWO_DECKS["decks"], "spaces": [hall], "towers": [tower]}
    rooms = read(tmp_path, layout, {"space": f"hall_{DECK}"} | steady(10)).source.network.rooms
    assert [room.area_m2 for room in rooms] == pytest.approx([182, 182, 18, 18], abs=0.01)


@pytest.mark.parametrize("degrees", [0, 37])
def test_sections_of_a_bent_corridor_cover_it_and_are_found(tmp_path, degrees):
    outline = [(0, 0), (31, 0), (31, 25), (29, 25), (29, 2), (0, 2)]
    layout = moved({"spaces": [space("way", *outline, kind="corridor")]}, degrees, (500, -40))
    network = read(tmp_path, layout, {"space": "way", "wall_leak": 0} | steady(10)).source.network
    assert sum(room.area_m2 for room in network.rooms) == pytest.approx(31 * 2 + 23 * 2)
    assert sum(room.wall_length_m for room in network.rooms) == pytest.approx(2 * (31 + 25), abs=0.01)
    assert len(network.vents) == len(network.rooms) - 1 >= 4
    for room, piece in network.plan.pieces[0].items():
        x, y = np.array(piece.representative_point().coords).T
        assert network.plan.find(np.array([0]), x, y) == [room]


def test_smoke_runs_down_a_corridor_and_a_shut_door_holds_it_back(tmp_path):
    opened, shut = (field_of(tmp_path, CABINS, CABIN_FIRE | {"door": state}) for state in ("open", "shut"))

    def arrival_s(field, x):
        return next(
            (t for t in range(300) if air_at(field, t, 0, x, 0.7, 2.3)["extinction_1_m"] > 0.5), math.inf
        )

    assert arrival_s(opened, 5) < arrival_s(opened, 15) < arrival_s(opened, 35) < arrival_s(shut, 35)
    assert air_at(shut, 300, 0, 5, 0.7, 1.7)["co_ppm"] < 0.2 * air_at(opened, 300, 0, 5, 0.7, 1.7)["co_ppm"]
    assert air_at(shut, 300, 1, 1, 5, 1.7)["o2_pct"] < 15
    assert (
        air_at(opened, 300, 0, 5, 0.7, 0.3)["temperature_c"]
        < 60
        < air_at(opened, 300, 0, 5, 0.7, 2)["temperature_c"]
    )


def test_a_door_that_opens_late_lets_nothing_out_before(tmp_path):
    design = CABIN_FIRE | {"door": {"opens_at": 100}, "door_leak_m2": 0, "wall_leak": 1e-3}
    field = field_of(tmp_path, CABINS, design)
    assert air_at(field, 99, 0, 2, 0.7, 2.3)["co_ppm"] == 0 < air_at(field, 112, 0, 2, 0.7, 2.3)["co_ppm"]
    assert field.affected.tolist() == [True, True, False]


def test_turning_the_ship_changes_nothing(tmp_path):
    design = CABIN_FIRE | {"door": "open"}
    straight, turned = (field_of(tmp_path, moved(CABINS, degrees), design) for degrees in (0, 90))
    assert air_at(turned, 200, 0, -0.7, 25, 2) == pytest.approx(
        air_at(straight, 200, 0, 25, 0.7, 2), rel=0.02
    )


def test_on_a_stair_the_head_passes_from_one_room_to_the_other(tmp_path):
    field = field_of(
        tmp_path, TWO_DECKS, {"space": "below", "at": [1, 5], "radiative_fraction": 0} | steady(300)
    )
    assert field.affected.all()
    # The flight rises 0.75 m in each metre, from x = 8.
    assert air_at(field, 200, 2, 9, 2.5, 1.7) == air_at(field, 200, 0, 7, 2.5, 2.45)
    assert air_at(field, 200, 2, 11, 2.5, 1.7) == air_at(field, 200, 1, 13, 2.5, 0.95)
    assert air_at(field, 200, 1, 13, 2.5, 2.5)["co_ppm"] > 10


def test_an_opening_in_the_deck_lets_smoke_up_and_extraction_holds_it_back(tmp_path):
    layout = TWO_DECKS | {"stairs": []}
    design = {"space": "below", "growth": "fast", "peak_kw": 1000}
    assert field_of(tmp_path, layout, design).affected.tolist() == [True, False]
    design["openings"] = [{"spaces": ["above", "below"], "area": 6}]
    before = field_of(tmp_path, layout, design)
    # Drawn down through the opening, 25 m3/s takes over 16 Pa. By Cooper, 10 Pa stops smoke at 230 C.
    design["doors"] = {"out": "shut"}
    after = field_of(tmp_path, layout, design | {"fans": [{"spaces": "below", "extract_m3_s": 25}]})
    assert (
        air_at(before, 300, 1, 15, 3, 1.7)["co_ppm"] > 100 > 10 > air_at(after, 300, 1, 15, 3, 1.7)["co_ppm"]
    )


def test_flames_radiate_as_a_point_but_not_through_walls(tmp_path):
    layout = {
        "spaces": [space("hall", 0, 0, 40, 40), space("bay", 40, 0, 50, 40), space("store", 30, 40, 40, 44)],
        "doors": [door("gap", 40, 0, 40, 40), door("store_door", 31, 40, 32, 40)],
    }
    field = field_of(tmp_path, layout, {"space": "hall", "at": [38, 38]} | steady(1000), 8, 20)
    hall, bay, store = (air_at(field, 4, *at, 1.7) for at in ((0, 35, 38), (1, 41, 38), (2, 38, 41)))
    assert [hall["heat_flux_kw_m2"], bay["heat_flux_kw_m2"]] == pytest.approx(
        [350 / (36 * math.pi)] * 2, rel=0.03
    )
    assert store["heat_flux_kw_m2"] < 0.01


@pytest.mark.parametrize(("at", "images"), [([5, 5], 1), ([5, 0.2], 2), ([9.9, 9.9], 4), ([0.1, 5], 1)])
def test_walls_and_corners_are_found_but_a_doorway_is_no_wall(tmp_path, at, images):
    assert read(tmp_path, HALL, {"space": "hall", "at": at} | steady(10)).source.case(0).fire.images == images


def test_a_station_that_may_have_no_roof_is_pointed_out(tmp_path):
    spaces = [*HALL["spaces"], space("side", 10, 0, 14, 10, kind="open")]
    spaces.append(space("station", 14, 0, 24, 10, kind="assembly"))
    layout = {"spaces": spaces, "doors": [door("first", 10, 1, 10, 2), door("second", 14, 1, 14, 3)]}
    design = {"space": "hall"} | steady(10)
    assert "station" in read(tmp_path, layout, design).warnings[0]
    assert not read(tmp_path, layout, design | {"open_air": "station"}).warnings


def test_spaces_left_out_are_not_covered(tmp_path):
    fire = read(tmp_path, CABINS, CABIN_FIRE | {"within": ["cabin", "corridor"]})
    field = fire.source.draw(lambda name: 0.5).field
    assert field.covers(np.arange(3), np.ones(3), np.ones(3)).tolist() == [True, True, False]
    assert "leaves out 1" in fire.warnings[0]


def test_a_cabin_fire_on_the_ferry_stays_near_its_zone(tmp_path):
    fire = read(
        tmp_path, read_document(FERRY).data, CABIN_FIRE | {"space": "cabin_d7_2p_a05", "door": "open"}
    )
    field, ship = fire.source.draw(lambda name: 0.5).field, fire.source.ship
    x, y = np.array([surface.polygon.representative_point().coords[0] for surface in ship.surfaces]).T
    air = field.air(300, np.arange(len(x)), x, y, 1.7)
    assert all(np.isfinite(values).all() for values in air.values())
    smoky = [
        ship.layout.spaces[n] for n in np.flatnonzero(air["extinction_1_m"][: len(ship.layout.spaces)] > 0.5)
    ]
    assert {(each.zone, each.deck.id) for each in smoky} == {("mvz2", "d7"), ("mvz2", "d8")}
    assert (
        not field.affected[ship.space_index["forecastle"]]
        and not field.affected[ship.space_index["engine_room"]]
    )
    assert air["co_ppm"][~field.affected].max() == 0
