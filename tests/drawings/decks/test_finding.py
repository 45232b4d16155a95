"""Decks on one sheet, in files, on layers and at heights: their names, their order and their places."""

from dataclasses import replace

import numpy as np
import pytest
from arrangements import DECKS, EXTENTS, Arrangement, extents
from pytest import approx
from sketches import Sketch, load, says, two_rooms
from support import SHARED_DATA, needs_shared_data

import evacsim
from evacsim.drawings.importer import read_all
from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.decks.sheets import split_into_decks
from evacsim.drawings.recognising.decks.views.captions import read_caption
from evacsim.drawings.recognising.layers.roles import assign_roles

LINED_UP = approx(np.array(EXTENTS), abs=0.06)


def in_a_column(captions=("DECK 3", "DECK 4", "DECK 5"), **options):
    sheet = Arrangement(**options)
    for level, caption in enumerate(captions):
        sheet.deck(level, (0, 18 * level)).write(caption, 24, 18 * level - 9, 1, "TITLE")
    return sheet


def heights(layout):
    return {name: deck.z for name, deck in layout.decks.items()}


@pytest.mark.parametrize("one_layer", [False, True])
def test_a_general_arrangement(tmp_path, one_layer):
    sheet = in_a_column(one_layer=one_layer, scale=1000, header=4).frame(-10, -20, 90, 70)
    sheet.profile(50).write("PROFILE", 24, 47, 1).table(72, 40, ["Length 60 m", "Beam 12 m", "Draught 3 m"])
    for level in range(3):
        sheet.frame_scale(18 * level)
    for x in (3, 28.5):
        sheet.path("WALLS", [(x, -12), (x, 64)])
    layout, report = sheet.load(tmp_path)
    assert list(layout.decks) == ["d3", "d4", "d5"]
    assert extents(layout) == LINED_UP
    assert len(layout.spaces) == sum(len(bulkheads) + 1 for _, bulkheads in DECKS)
    for what in ("frames of a sheet", "a profile", "tables", "centre lines"):
        assert says(report.left_out, what)
    assert says(report.assumed, "deck 'd4' is moved by (0.00, -18.00) m")


def test_captions_outrank_places_and_give_heights(tmp_path):
    sheet = Arrangement()
    for level, at, caption in (
        (0, (0, 0), "EG ±0,00"),
        (2, (55, 7.3), "2. OG +6,10"),
        (1, (101.7, -3), "1. OG +3,20"),
    ):
        sheet.deck(level, at).write(caption, at[0] + 20, at[1] + 8, 1)
    layout, report = sheet.load(tmp_path)
    assert heights(layout) == {"ground": 0, "d1": 3.2, "d2": 6.1}
    assert extents(layout) == LINED_UP
    assert not says(report.problems, "heights")


@pytest.mark.parametrize(
    ("text", "name", "place", "z"),
    [
        ("DECK 5 (14000 ABL)", "d5", 5, 14),
        ("Deck No. 12 - 1:200", "d12", 12, None),
        ("GROUND FLOOR PLAN", "ground", 0, None),
        ("Second floor, EL. +7.50", "d2", 2, 7.5),
        ("PLANTA 1ª", "d1", 1, None),
        ("Planta baja", "ground", 0, None),
        ("3ème étage", "d3", 3, None),
        ("Level -2", "basement_2", -2, None),
        ("1. UG -2,80", "basement_1", -1, -2.8),
        ("Палуба 4", "d4", 4, None),
        ("2ND DECK", "d2", None, None),
        ("'B' DECK", "b", None, None),
        ("DECK 2 5.600 A/B", "d2", 2, 5.6),
    ],
)
def test_what_a_caption_says(text, name, place, z):
    caption = read_caption(text)
    assert (caption.id, caption.rank and caption.rank[1], caption.z) == (name, place, z)


@pytest.mark.parametrize("text", ["UP TO DECK 5", "FLOOR PLAN", "Cabin 12", "25 kg", "Floor area 20"])
def test_what_is_no_caption(text):
    assert read_caption(text) is None


def test_a_profile_is_known_by_the_decks_marked_on_it(tmp_path):
    sheet = in_a_column(("Main deck", "Upper deck", "Bridge deck")).profile(50)
    sheet.write("Main deck", 62, 55, 1).write("Upper deck", 62, 58, 1)
    layout, report = sheet.load(tmp_path)
    assert list(layout.decks) == ["main", "upper", "bridge"]
    assert says(report.left_out, "a profile")


def test_a_view_that_nothing_explains_is_a_problem(tmp_path):
    layout, report = in_a_column().profile(50).load(tmp_path)
    assert extents(layout) == LINED_UP
    assert says(report.problems, "no caption and no doors")


def test_two_deckhouses_under_one_caption_are_one_deck(tmp_path):
    layout, report = in_a_column().rectangle("WALLS", 2, 33, 9, 39).door(9, 35).load(tmp_path)
    assert extents(layout)[2] == approx([2, -4, 37, 4])
    assert says(report.problems, "part of the deck beside it")


def test_two_buildings_are_not_two_decks(tmp_path):
    sketch = two_rooms().box("WALLS", 20, 0, 30, 4).lines("EXITS", (30, 1), (30, 2))
    layout, report = sketch.load(tmp_path)
    assert list(layout.decks) == ["main"]
    assert says(report.problems, "separate plans")


def test_a_match_that_could_be_anywhere_is_a_problem(tmp_path):
    sheet = Arrangement().deck(0, stairs=False).write("DECK 1", 20, -9, 1)
    sheet.rectangle("WALLS", 80, 20, 87, 25).door(80, 21).write("DECK 2", 80, 17, 1)
    assert says(sheet.load(tmp_path)[1].problems, "deck 'd2' is moved", "`origin`")


def test_a_mapping_gives_heights_by_id_or_by_spacing(tmp_path):
    decks = [{"id": "d5", "z": 9}, {"id": "d3", "z": 3}, {"id": "d4", "z": 6}]
    layout, _ = in_a_column().load(tmp_path, {"decks": decks})
    assert (heights(layout), extents(layout)) == ({"d3": 3, "d4": 6, "d5": 9}, LINED_UP)
    layout, report = in_a_column().load(tmp_path, {"deck_spacing_m": 3})
    assert heights(layout) == {"d3": 0, "d4": 3, "d5": 6}
    assert not says(report.problems, "heights")
    assert says(
        in_a_column().load(tmp_path, {"decks": decks[1:]})[1].problems, "'d5' is drawn, but is left out"
    )
    with pytest.raises(evacsim.InputError, match="those found are d3, d4, d5"):
        in_a_column().load(tmp_path, {"decks": [{"id": "a", "z": 0}, {"id": "b", "z": 3}]})


def test_windows_need_no_origins(tmp_path):
    decks = [{"id": f"w{n}", "z": 3 * n, "window": [-1, 18 * n - 7, 61, 18 * n + 7]} for n in range(3)]
    assert extents(in_a_column().load(tmp_path, {"decks": decks})[0]) == LINED_UP


def test_the_other_decks_follow_one_that_has_an_origin(tmp_path):
    decks = [{"id": "d3", "z": 0}, {"id": "d4", "z": 3, "origin": [10, 18]}, {"id": "d5", "z": 6}]
    assert extents(in_a_column().load(tmp_path, {"decks": decks})[0]) + np.array([10, 0, 10, 0]) == LINED_UP


def test_a_length_is_that_of_the_longest_deck(tmp_path):
    sheet = Arrangement(scale=7).frame(-10, -30, 200, 30)
    for level in range(3):
        sheet.deck(level, (65 * level, 0)).write(f"DECK {level}", 65 * level + 20, -9, 1)
    assert extents(sheet.load(tmp_path, length=60)[0]) == LINED_UP


@pytest.mark.parametrize("shift", [(0, 0), (3.37, -1.2), (500, 200)])
def test_files_are_put_in_the_order_of_their_numbers_and_lined_up(tmp_path, shift):
    places = {"ga10": (2, (0, 0)), "ga8": (0, (0, 0)), "ga9": (1, shift)}
    files = [Arrangement().deck(*place).save(tmp_path, f"{name}.dxf") for name, place in places.items()]
    layout, report = load(files, tmp_path)
    assert (list(layout.decks), extents(layout)) == (["ga8", "ga9", "ga10"], LINED_UP)
    assert says(report.assumed, "is moved") == any(shift)


def test_a_deckhouse_in_its_place_is_not_drawn_to_a_corner(tmp_path):
    files = [Arrangement().deck(level, stairs=False).save(tmp_path, f"{level}.dxf") for level in (1, 2)]
    assert extents(load(files, tmp_path)[0]) == approx(np.array(EXTENTS[1:]))


def test_decks_on_layers_are_lined_up_unless_a_flight_spans_the_gap(tmp_path):
    sheet = Arrangement().deck(0, prefix="D1-").deck(1, (70, 3), prefix="D2-")
    assert extents(sheet.load(tmp_path)[0]) == approx(np.array(EXTENTS[:2]))
    sketch = Sketch().box("D1-WALLS", 0, 0, 5, 4).box("D2-WALLS", 9, 0, 14, 4).box("D1-STAIRS", 5, 1, 9, 2)
    assert extents(sketch.load(tmp_path)[0]).tolist() == [[0, 0, 5, 4], [9, 0, 14, 4]]


def test_pages_are_named_ordered_and_lined_up_and_a_mapping_picks_among_them(tmp_path):
    def page(number, sheet):
        path = sheet.save(tmp_path, f"{number}.dxf")
        (drawing,) = read_all([path], MappingSpec(format=1), Notes())
        items = assign_roles(drawing, MappingSpec(format=1), Notes())
        return replace(drawing, items=items, page=number, is_page=True, metres_per_unit=1.0)

    def origins(**mapping):
        sheets = split_into_decks(pages, MappingSpec(format=1, **mapping), None, notes)
        return [(sheet.deck.id, *sheet.placement.origin.round(3)) for sheet in sheets]

    pages, notes = [page(1, Arrangement().profile(0).write("PROFILE", 24, -3, 1))], Notes()
    for number, level, at in ((2, 2, (9, 4)), (3, 1, (3, 1)), (4, 0, (0, 0))):
        pages.append(page(number, Arrangement().deck(level, at).write(f"DECK {level + 1}", 24, -9, 1)))
    assert origins() == [("d1", 0, 0), ("d2", 3, 1), ("d3", 9, 4)]
    assert says(notes.lines("problems"), "page 1 has no doors")
    assert origins(decks=[{"id": "a", "z": 0, "page": 4}, {"id": "b", "z": 3, "page": 3}]) == [
        ("a", 0, 0),
        ("b", 3, 1),
    ]


def test_decks_at_their_heights_with_the_tops_of_their_walls(tmp_path):
    sheet = Arrangement(scale=1000, header=4)
    for level, z in enumerate((4.0, 7.0, 9.9)):
        sheet.deck(level, z=z).path("WALLS", DECKS[level][0], z=z + 2.6)
    layout, report = sheet.load(tmp_path)
    assert (heights(layout), extents(layout)) == ({"d1": 4, "d2": 7, "d3": 9.9}, LINED_UP)
    assert len(layout.spaces) == sum(len(bulkheads) + 1 for _, bulkheads in DECKS)
    assert not says(report.problems, "height")


def test_the_walls_of_one_storey_in_three_dimensions_are_one_deck(tmp_path):
    layout, report = Arrangement().deck(0, stairs=False).path("WALLS", DECKS[0][0], z=2.7).load(tmp_path)
    assert (list(layout.decks), report.problems) == (["main"], [])


@needs_shared_data
def test_the_five_floors_of_a_school():
    spec, notes = MappingSpec(format=1), Notes()
    drawings = read_all([SHARED_DATA / "plans" / "as_drawn" / "escaldes.dxf"], spec, notes)
    drawings = [replace(each, items=assign_roles(each, spec, notes)) for each in drawings]
    sheets = split_into_decks(drawings, spec, None, notes)
    assert [sheet.deck.id for sheet in sheets] == ["school_yard", "ground", "d1", "d2", "top"]
    west_walls = [min(item.geometry.bounds[0] for item in s.items if item.role == "walls") for s in sheets]
    assert np.ptp(west_walls) < 0.1


def test_decks_that_touch_are_not_merged_in_silence(tmp_path):
    sheet = Arrangement().deck(0).write("DECK 1", -9, 0, 1).deck(1, (0, 12.3)).write("DECK 2", -9, 12, 1)
    assert says(sheet.load(tmp_path)[1].problems, "no plan is found for the caption")


def test_a_small_deck_far_off_is_not_lost_in_silence(tmp_path):
    _, report = Arrangement().deck(0).deck(1, stairs=False).deck(2, (5000, 0)).load(tmp_path)
    assert says(report.problems, "far from the plan")
