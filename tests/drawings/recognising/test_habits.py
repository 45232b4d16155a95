"""One block of cabins gives one layout, however an office draws it."""

import accommodation as plan
import pytest
from pytest import approx
from sketches import says, widths

# Each door's threshold is floor too.
DOORS_M = 8 * 0.8 + 1.0 + 0.9 / 2


@pytest.mark.parametrize(
    ("walls", "doors", "layers", "degrees", "thickness", "extras"),
    [
        ("single", "swing", "MIXED", 27, 0, "windows"),
        ("single", "gap", "RUSSIAN", 0, 0, "windows dimensions"),
        ("single", "line", "NUMBERED", 27, 0, "slips"),
        ("single", "block", "ONE_LAYER", 0, 0, "windows dimensions"),
        ("double", "swing", "ONE_LAYER", 27, 0.1, "windows slips"),
        ("double", "gap", "NUMBERED", 0, 0.15, "windows"),
        ("double", "gap", "ENGLISH", 27, 0.6, ""),
        ("double", "block", "NUMBERED", 0, 0.3, "windows beds dimensions"),
        ("hatched", "block", "NUMBERED", 27, 0.1, ""),
        ("hatched", "gap", "ONE_LAYER", 0, 0.15, "dimensions"),
        ("hatched", "line", "MIXED", 27, 0.6, "slips"),
        ("filled", "gap", "ONE_LAYER", 27, 0.1, ""),
        ("filled", "swing", "RUSSIAN", 0, 0.3, "windows"),
    ],
)
def test_the_rooms_the_doors_and_the_one_exit_are_found(
    tmp_path, walls, doors, layers, degrees, thickness, extras
):
    sketch = plan.draw(walls, doors, getattr(plan, layers), degrees, thickness, extras.split())
    layout, report = sketch.load(tmp_path)
    assert len(layout.spaces) == 10
    assert report.walkable_m2 == approx(plan.floor_m2(thickness) + DOORS_M * thickness, rel=0.02)
    assert widths(layout) == approx([0.8] * 8 + [1.0], abs=0.02)
    assert widths(layout, "exit") == approx([0.9], abs=0.02)
    assert report.outline_m2 == approx((18 + thickness) * (10 + thickness), rel=0.02)
    assert (report.lost_m2, report.unreachable_m2) == (0, 0)
    assert all("layers" in problem for problem in report.problems)


@pytest.mark.parametrize("layers", ["ENGLISH", "ONE_LAYER"])
def test_beds_are_solid(tmp_path, layers):
    layout, report = plan.draw("filled", "gap", getattr(plan, layers), 0, 0.1, ["beds"]).load(tmp_path)
    assert len(layout.spaces) == 10
    assert report.walkable_m2 == approx(plan.floor_m2(0.1) + DOORS_M * 0.1 - 8 * 1.8, rel=0.01)


def test_a_line_on_the_wall_layer_is_never_taken_for_a_door(tmp_path):
    layout, report = plan.draw("double", "line", plan.ONE_LAYER).load(tmp_path)
    assert not layout.doors and says(report.problems, "no doors")
