"""Repeats, mirrors, deck lists and blocks."""

import pytest


def bounds_by_id(layout):
    return {space.id: pytest.approx(space.polygon.bounds) for space in layout.spaces}


def ids(items):
    return [item.id for item in items]


def test_repeat_steps_a_space_and_its_door(layout_of):
    layout = layout_of("""
        spaces:
          - {id: c, deck: low, rect: [0, 1, 2, 4], door: [[1, 1], [2, 1]], repeat: {count: 2, step: [3, 1]}}
    """)
    assert bounds_by_id(layout) == {"c_1": (0, 1, 2, 4), "c_2": (3, 2, 5, 5)}
    assert ids(layout.doors) == ["c_1_door", "c_2_door"]
    assert layout.doors[1].line.bounds == (4, 2, 5, 2)


def test_numbers_begin_at_start_and_have_equal_length(layout_of):
    layout = layout_of("""
        spaces: [{id: 7<n>, deck: low, rect: [0, 0, 1, 1], repeat: {count: 3, step: [1, 0], start: 8}}]
    """)
    assert ids(layout.spaces) == ["708", "709", "710"]


def test_mirror_reflects_the_whole_row(layout_of):
    layout = layout_of("""
        spaces: [{id: c, deck: low, rect: [0, 1, 2, 2], mirror: true, repeat: {count: 2, step: [0, 3]}}]
    """)
    assert bounds_by_id(layout) == {
        "c_p_1": (0, 1, 2, 2),
        "c_p_2": (0, 4, 2, 5),
        "c_s_1": (0, -2, 2, -1),
        "c_s_2": (0, -5, 2, -4),
    }


def test_a_list_of_decks_gives_a_copy_on_each(layout_of):
    layout = layout_of("spaces: [{id: hall, deck: [low, top], rect: [0, 0, 2, 2]}]")
    assert [(space.id, space.deck.z) for space in layout.spaces] == [("hall_low", 0), ("hall_top", 6)]


def test_the_deck_placeholder_is_filled_on_a_single_deck(layout_of):
    layout = layout_of("spaces: [{id: <deck>_hall, deck: mid, rect: [0, 0, 2, 2]}]")
    assert ids(layout.spaces) == ["mid_hall"]


def test_a_block_hands_down_its_deck_zone_and_shift(layout_of):
    layout = layout_of("""
        blocks:
          - deck: mid
            zone: mvz<z>
            repeat: {count: 2, step: [40, 0], name: z}
            spaces:
              - {id: hall<z>, rect: [0, 0, 5, 5]}
              - {id: store<z>, deck: low, zone: hold, rect: [0, 0, 5, 5]}
    """)
    assert [(s.id, s.deck.id, s.zone, s.polygon.bounds[0]) for s in layout.spaces] == [
        ("hall1", "mid", "mvz1", 0),
        ("store1", "low", "hold", 0),
        ("hall2", "mid", "mvz2", 40),
        ("store2", "low", "hold", 40),
    ]


def test_nested_repeats_of_one_name_label_every_copy_alike(layout_of):
    layout = layout_of("""
        blocks:
          - repeat: {count: 2, step: [0, 5]}
            spaces: [{id: c<n>, deck: low, rect: [0, 0, 1, 1], repeat: {count: 2, step: [1, 0]}}]
    """)
    assert ids(layout.spaces) == ["c1_1", "c2_1", "c1_2", "c2_2"]


def test_a_mirrored_block_reflects_its_craft(layout_of):
    layout = layout_of("""
        blocks:
          - deck: top
            mirror: true
            spaces: [{id: promenade, rect: [0, 6, 9, 8]}]
            craft: [{id: raft, kind: liferaft, line: [[1, 8], [2, 8]], capacity: 25, board_s: 4}]
    """)
    assert [(c.id, c.line.bounds[1], c.board_s, c.prepare_s) for c in layout.craft] == [
        ("raft_p", 8, 4, None),
        ("raft_s", -8, 4, None),
    ]


def test_repeated_obstacles_come_off_the_floor(layout_of):
    layout = layout_of("""
        spaces:
          - id: mess
            deck: low
            rect: [0, -5, 12, 5]
            obstacles: [{rect: [2, 1, 3, 3], repeat: {count: 3, step: [3, 0]}, mirror: true}]
    """)
    assert layout.spaces[0].polygon.area == pytest.approx(12 * 10 - 6 * 2)
    assert [obstacle.area for obstacle in layout.spaces[0].obstacles] == pytest.approx([2] * 6)


def test_holes_in_wkt_are_obstacles(layout_of):
    layout = layout_of("""
        spaces: [{id: hall, deck: low, wkt: "POLYGON ((0 0, 6 0, 6 6, 0 6, 0 0), (2 2, 4 2, 4 3, 2 3, 2 2))"}]
    """)
    assert layout.spaces[0].polygon.area == 34
    assert [obstacle.bounds for obstacle in layout.spaces[0].obstacles] == [(2, 2, 4, 3)]


def test_obstacles_repeated_edge_to_edge_make_one_solid(layout_of):
    layout = layout_of("""
        spaces:
          - id: hall
            deck: low
            rect: [0, 0, 12, 6]
            obstacles: [{rect: [1.1, 2, 1.8, 3], repeat: {count: 12, step: [0.7, 0]}}]
    """)
    assert len(layout.spaces[0].polygon.interiors) == 1
