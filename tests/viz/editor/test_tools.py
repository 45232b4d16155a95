"""Each tool is worked with the mouse and the keys, and judged by the import of the saved mapping."""

import threading

import pygame
import pytest
from drawings.sketches import Sketch, areas, says, two_rooms, widths
from PIL import Image, ImageDraw

from evacsim.viz.editor.model import importing
from evacsim.viz.editor.view.colours import FITTINGS, TINTS

# A pixel is about a centimetre on these plans.
CLICK_M = 0.03


def near(expected, within=CLICK_M):
    return pytest.approx(expected, abs=within)


def lines(layout, kind):
    return sorted(door.line.bounds for door in layout.doors if door.kind == kind)


def two_decks(folder):
    files = [two_rooms().save(folder, "a.dxf"), Sketch().box("WALLS", 0, 0, 6, 4).save(folder, "b.dxf")]
    return files, "format: 1\ndecks: [{id: a, z: 0, file: a.dxf}, {id: b, z: 3, file: b.dxf}]\n"


def test_doors_and_exits_snap_to_the_wall_and_are_drawn(open_bench):
    bench = open_bench(two_rooms(scale=1000, header=4))
    bench.press("Exit")
    bench.click((1000, 80), (3000, -70))
    bench.type("d")
    bench.click((6050, 3000), (6050, 3000))
    assert bench.picture().get_at(bench.pixel((1500, -25))) == pygame.Color(FITTINGS["exit"][0])
    assert bench.picture().get_at(bench.pixel((500, 3500))) == pygame.Color(TINTS["public"])
    layout, report = bench.imported()
    assert lines(layout, "exit") == [near((1, 0, 3, 0)), (10, 1, 10, 2.2)]
    assert lines(layout, "door")[1] == near((6, 2.55, 6, 3.45))
    assert [each[1] for each in bench.session.draft.mapping.corrections[0].line] == [0, 0]
    assert report.problems == []


def test_a_move_keeps_the_width_and_is_one_step_to_undo(open_bench):
    bench = open_bench(two_rooms())
    bench.type("m")
    bench.drag((10, 1.5), (3, 4.05))
    bench.drag((3, 4), (8, 4))
    assert len(bench.session.draft.mapping.corrections) == 2
    assert lines(bench.imported()[0], "exit") == [near((7.4, 4, 8.6, 4))]
    bench.type("uu")
    assert lines(bench.imported()[0], "exit") == [(10, 1, 10, 2.2)]
    bench.key(pygame.K_y, pygame.KMOD_LCTRL)
    assert lines(bench.imported()[0], "exit") == [near((2.4, 4, 3.6, 4))]


def test_walls_are_added_moved_and_removed(open_bench):
    bench = open_bench(two_rooms())
    bench.type("w")
    bench.drag((2, 0.1), (2.1, 3.9))
    assert areas(bench.imported()[0]) == near([8, 16, 16], 4 * CLICK_M)
    bench.type("m")
    bench.drag((2, 2), (1, 2.5))
    assert areas(bench.imported()[0]) == near([4, 16, 20], 8 * CLICK_M)
    bench.type("x")
    bench.click((1, 2), (6, 3))
    assert areas(bench.imported()[0]) == near([40])
    assert [each.action for each in bench.session.draft.mapping.corrections] == ["remove wall"]


def test_a_picture_with_no_scale_is_shown_so_that_it_can_get_one(open_bench, tmp_path):
    picture = Image.new("RGB", (440, 240), "white")
    ImageDraw.Draw(picture).rectangle((15, 15, 424, 224), outline="black", width=5)
    ImageDraw.Draw(picture).rectangle((420, 100, 424, 139), fill="white")
    picture.save(tmp_path / "plan.png")
    bench = open_bench(tmp_path / "plan.png")
    assert "scale" in bench.session.outcome.error
    assert bench.picture().get_at(bench.pixel((200, 17.5)))[:3] == (0, 0, 0)
    bench.type("l")
    bench.click((20, 60), (420, 60))
    bench.type("10\r")
    assert sum(areas(bench.imported()[0])) == pytest.approx(10 * 5, rel=0.02)
    assert bench.session.page.of("space")


def test_a_wall_takes_its_door_along(open_bench):
    bench = open_bench(two_rooms())
    bench.type("m")
    bench.drag((6, 3), (5, 3))
    layout, report = bench.imported()
    assert (lines(layout, "door"), report.problems) == ([near((5, 1, 5, 1.9))], [])


def test_a_door_is_removed_and_not_its_wall(open_bench):
    bench = open_bench(two_rooms())
    bench.type("x")
    bench.click((6, 1.4))
    assert bench.session.doubts, "a room has lost its way out"
    layout, _ = bench.imported()
    assert (areas(layout), widths(layout)) == (near([16, 24]), [])


def test_many_spaces_get_their_kind_zone_and_capacity_in_one_rule(open_bench):
    bench = open_bench(two_rooms().lines("WALLS", (3, 0), (3, 4)))
    bench.drag((-0.2, -0.2), (7, 4.2))
    bench.press("cabin")
    bench.press("Zone…")
    bench.type("mvz 2\r")
    bench.press("Capacity…")
    bench.type("two\r")
    assert "plain number" in bench.session.notice
    bench.type("\b\b\b-1\r")
    assert "capacity" in bench.session.notice
    bench.type("\b\b2\r")
    found = [(round(s.polygon.area), s.kind, s.zone, s.capacity) for s in bench.imported()[0].spaces]
    assert sorted(found)[:2] == [(12, "cabin", "mvz 2", 2)] * 2 and sorted(found)[2][:3] == (
        16,
        "public",
        None,
    )
    assert len(bench.session.draft.mapping.spaces) == 1


def test_a_station_and_a_raft_are_placed(open_bench):
    bench = open_bench(two_rooms())
    bench.type("a")
    bench.drag((3, 1), (7, 3))
    bench.type("15\rc")
    bench.press("liferaft")
    bench.click((1, 4), (3, 4))
    bench.type("25\r")
    layout, report = bench.imported()
    station = next(space for space in layout.spaces if space.kind == "assembly")
    assert (station.polygon.bounds, station.capacity) == (near((3, 1, 6, 3)), 15)
    assert [(c.kind, c.capacity, c.line.bounds) for c in layout.craft] == [
        ("liferaft", 25, near((1, 4, 3, 4)))
    ]
    assert report.problems == []


@pytest.mark.parametrize("is_amid_floor", [False, True])
def test_a_stair_joins_two_decks(open_bench, tmp_path, is_amid_floor):
    bench = open_bench(*two_decks(tmp_path))
    bench.type("t")
    if is_amid_floor:
        bench.press("Amid the floor")
        bench.drag((2, 1.5), (4, 2.7))
        bench.type("\r")
    else:
        bench.click((1, 4), (2.2, 4))
        assert bench.session.page.id == "b"
        bench.click((3, 4), (4.2, 4))
        bench.type("7\r")
    layout, report = bench.imported()
    assert [(each.lower.id, each.upper.id) for each in layout.stairs] == [("a", "b")]
    assert not says(report.problems, "correction")


def test_doubts_are_shown_in_turn_and_checked(open_bench):
    bench = open_bench(two_rooms().lines("DOORS", (2, 1), (2, 2)).lines("DOORS", (8, 2), (8, 3)))
    middle = bench.session.camera.area.center
    for place in ((2, 1.5), (8, 2.5)):
        bench.type("n")
        assert bench.pixel(place) == near(middle, 1)
    bench.press("Checked (K)")
    _, report = bench.imported()
    assert says(report.assumed, "checked", "(8.0, 2.5)") and says(report.problems, ": 1, at (2.0, 1.5)")
    assert bench.pixel((2, 1.5)) == near(middle, 1)


def test_a_fault_cannot_be_checked_but_a_stale_correction_can_be_deleted(open_bench):
    bench = open_bench(
        two_rooms(), "format: 1\ncorrections:\n- {remove: door, at: [3, 3]}\n- {remove: door, at: [6, 1.5]}\n"
    )
    bench.type("pk")
    assert "cannot be checked" in bench.session.notice
    bench.press("doubt 1")
    bench.press("Delete this correction")
    assert bench.session.draft.text == "format: 1\ncorrections:\n- {remove: door, at: [6, 1.5]}\n"


def test_the_scale_is_set_from_two_points_and_corrections_follow(open_bench):
    bench = open_bench(two_rooms())
    bench.type("e")
    bench.click((1, 0), (2, 0))
    bench.type("l")
    bench.click((0.02, 4.02), (9.98, 3.98))
    bench.type("15\r")
    layout, _ = bench.imported()
    assert (areas(layout), widths(layout, "exit")) == (near([36, 54]), near([1.5, 1.8]))


def test_a_drawing_that_encloses_no_room_is_shown_and_closed(open_bench):
    sketch = Sketch().lines("WALLS", (0, 0), (0, 6), (10, 6), (10, 0)).lines("EXITS", (0, 1), (0, 2))
    bench = open_bench(sketch, "format: 1\nunits: m\n")
    assert "no room" in bench.session.outcome.error
    bench.type("w")
    bench.click((0.03, 0.03), (10.03, 0))
    assert areas(bench.imported()[0]) == near([60])


def test_the_window_works_on_while_the_import_runs(open_bench, monkeypatch):
    bench, may_go_on, recognise = open_bench(two_rooms()), threading.Event(), importing.recognise
    monkeypatch.setattr(importing, "recognise", lambda *given: may_go_on.wait(60) and recognise(*given))
    with monkeypatch.context() as patch:
        patch.setattr(bench, "settle", lambda: bench.window.show_frame(0))
        bench.type("e")
        bench.click((1, 0), (2, 0), (3, 0), (4, 0))
    assert (len(bench.session.changes), len(bench.session.page.of("exit"))) == (2, 1)
    may_go_on.set()
    bench.settle()
    assert len(bench.session.page.of("exit")) == 3


def test_the_wheel_zooms_about_the_pointer_and_a_right_drag_pans(open_bench):
    bench = open_bench(two_rooms())
    (x, y), far = bench.pixel((6, 1)), bench.pixel((7, 1))[0]
    bench.post(pygame.MOUSEMOTION, pos=(x, y))
    bench.post(pygame.MOUSEWHEEL, y=1)
    bench.post(pygame.MOUSEBUTTONDOWN, button=3, pos=(x, y))
    bench.post(pygame.MOUSEMOTION, pos=(x + 30, y - 20))
    bench.settle()
    assert bench.pixel((6, 1)) == near((x + 30, y - 20), 1)
    assert bench.pixel((7, 1))[0] - x - 30 == near(1.25 * (far - x), 2)
