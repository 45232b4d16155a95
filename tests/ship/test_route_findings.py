"""Layouts that load but cannot be evacuated as drawn."""

import pytest

from evacsim.ship.route_checks import check_routes

EXIT = "doors: [{id: out, deck: low, kind: exit, line: [[0, 1], [0, 2]]}]\n"


def only(problems):
    assert len(problems) == 1, problems
    return str(problems[0])


def partitioned(gap_m):
    return (
        f"spaces: [{{id: hall, deck: low, rect: [0, 0, 8, 4], obstacles: [{{rect: [4, {gap_m}, 5, 4]}}]}}]\n"
    )


def test_no_exit_and_no_station(ship_of):
    findings = check_routes(ship_of("spaces: [{id: hall, deck: low, rect: [0, 0, 4, 4]}]"))
    assert "plan.yaml, line 1: the layout has no way out" in only(findings.errors)


def test_a_room_without_a_door(ship_of):
    body = (
        "spaces:\n- {id: hall, deck: low, rect: [0, 0, 4, 4]}\n- {id: cell, deck: low, rect: [4, 0, 8, 4]}\n"
    )
    findings = check_routes(ship_of(body + EXIT))
    assert "plan.yaml, line 5: space 'cell' has no way out" in only(findings.errors)
    assert findings.faulty_spaces == {1}


@pytest.mark.parametrize("gap_m", [0.05, 0.3, 0.44])
def test_floor_behind_a_narrow_gap_is_an_error(ship_of, gap_m):
    findings = check_routes(ship_of(partitioned(gap_m) + EXIT))
    assert f"plan.yaml, line 3: space 'hall' has a gap of {gap_m:.2f} m" in only(findings.errors)


@pytest.mark.parametrize("gap_m", [0.45, 0.7])
def test_a_gap_wide_enough_passes(ship_of, gap_m):
    findings = check_routes(ship_of(partitioned(gap_m) + EXIT))
    assert findings.errors == findings.warnings == []


def test_a_narrow_gap_with_a_way_out_on_both_sides_is_a_warning(ship_of):
    exits = (
        "doors: [{id: out, deck: low, kind: exit, line: [[0, 1], [0, 2]], repeat: {count: 2, step: [8, 0]}}]"
    )
    findings = check_routes(ship_of(partitioned(0.3) + exits))
    assert findings.errors == []
    assert "line 3: space 'hall' has a gap of 0.30 m" in only(findings.warnings)


def test_a_corridor_narrower_than_a_body(ship_of):
    ship = ship_of("""
        spaces:
          - {id: hall, deck: low, rect: [0, 0, 4, 4]}
          - {id: slot, deck: low, rect: [4, 0, 4.3, 4], door: [[4, 1], [4, 2]]}
        doors: [{id: out, deck: low, kind: exit, line: [[0, 1], [0, 2]]}]
    """)
    assert "line 5: space 'slot' has a gap of 0.30 m" in str(check_routes(ship).errors[0])


def test_furniture_in_front_of_a_door(ship_of):
    body = "spaces: [{id: hall, deck: low, rect: [0, 0, 4, 4], obstacles: [{rect: [0.1, 0.5, 1, 2.5]}]}]\n"
    errors = [str(error) for error in check_routes(ship_of(body + EXIT)).errors]
    assert any(
        "line 4: walls or obstacles leave a gap too narrow to pass at 'out'" in error for error in errors
    )


@pytest.mark.parametrize(("capacity", "warnings"), [(100, 0), (101, 1)])
def test_a_station_gives_each_person_0_35_m2(ship_of, capacity, warnings):
    ship = ship_of(
        f"spaces: [{{id: a, deck: low, kind: assembly, rect: [0, 0, 7, 5], capacity: {capacity}}}]"
    )
    findings = check_routes(ship)
    assert ["line 3: station 'a'" in str(warning) for warning in findings.warnings] == [True] * warnings
    assert ship.station_capacity(0) == capacity


def test_craft_that_no_station_leads_to(ship_of):
    ship = ship_of("""
        spaces:
          - {id: a, deck: top, kind: assembly, rect: [0, 0, 7, 5]}
          - {id: quay, deck: low, kind: open, rect: [0, 0, 7, 5]}
        doors: [{id: out, deck: low, kind: exit, line: [[0, 1], [0, 2]]}]
        craft: [{id: boat, deck: low, line: [[2, 5], [4, 5]], capacity: 20}]
    """)
    assert "line 7: craft 'boat' cannot be reached" in only(check_routes(ship).warnings)


def test_without_stations_or_exits_people_muster_where_the_craft_are(ship_of):
    ship = ship_of("""
        spaces: [{id: quay, deck: low, kind: open, rect: [0, 0, 7, 5]}]
        craft: [{id: boat, deck: low, line: [[2, 5], [4, 5]], capacity: 20}]
    """)
    assert [(goal.id, goal.kind) for goal in ship.goals] == [("quay", "station"), ("boat", "craft")]
    assert check_routes(ship).errors == []


def test_a_flight_so_skewed_that_nobody_fits_between_its_sides(ship_of):
    ship = ship_of("""
        spaces: [{id: a, deck: low, rect: [0, -5, 5, 5]}, {id: b, deck: mid, rect: [9, -5, 14, 5]}]
        stairs: [{id: s, lower: {deck: low, line: [[5, -4.5], [5, -3.7]]},
                  upper: {deck: mid, line: [[9, 3], [9, 3.8]]}}]
        doors:
          - {id: down, deck: low, kind: exit, line: [[0, 0], [0, 2]]}
          - {id: up, deck: mid, kind: exit, line: [[14, 0], [14, 2]]}
    """)
    (error,) = check_routes(ship).errors
    assert (error.place.line, error.cause) == (4, "stair 's' is too narrow to pass between its sides")
