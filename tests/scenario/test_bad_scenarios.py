import pytest

import evacsim

LAYOUT = """format: 1
decks: [{id: d, z: 0}]
spaces:
  - {id: room, deck: d, rect: [0, 0, 8, 5]}
  - {id: store, deck: d, kind: service, rect: [0, 5, 8, 9]}
  - {id: station, deck: d, kind: assembly, rect: [8, 0, 11, 5]}
doors: [{id: way, deck: d, line: [[8, 2], [8, 3]]}]
"""
HEAD = "format: 1\nlayout: plan.yaml\n"
CROWD = "population: [{spaces: [room], count: 5}]\n"


def refusal(folder, body, table=""):
    for name, text in {"plan.yaml": LAYOUT, "case.yaml": HEAD + body, "table.csv": table}.items():
        (folder / name).write_text(text)
    with pytest.raises(evacsim.InputError) as raised:
        evacsim.load_scenario(folder / "case.yaml")
    assert all(problem.remedy for problem in raised.value.problems)
    return str(raised.value)


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ("spaces: [rom], count: 1", "Did you mean 'room'?"),
        ("spaces: {kind: cabin}", "no space has the kind 'cabin'"),
        ("spaces: {kind: service, id: room}, count: 1", "no space matches all"),
        ("spaces: [room]", "has no capacity"),
        ("spaces: [room], cuont: 1", "Did you mean 'count'?"),
        ("spaces: [room], count: -1", "count cannot be '-1'"),
        ("spaces: [room], count: 2.5", "count cannot be '2.5'"),
        ("spaces: [room], count: 1000000000", "less than or equal to 100000"),
        ("spaces: [room], count: 1, group: males_30_50", "Did you mean 'male_30_50'?"),
        ("spaces: [room], count: 1, response: imo_nite", "Did you mean 'imo_night'?"),
        ("spaces: [room], count: 1, response: 30 s", "plain number of seconds"),
        ("spaces: [room], count: 1, response: {uniform: [9, 1]}", "wrong order"),
        ("spaces: [room], count: 1, response: {lognormal: {mu: 60, sigma: 1}}", "out of range"),
        ("spaces: [room], count: 1, speed: 0", "between 0.05 and 3 m/s"),
        ("spaces: [room], count: 1, speed: .nan", "speed"),
        ("spaces: [room], count: 1, goal: way", "no exit or assembly station 'way'"),
        ("spaces: [room], positions: [[9, 1]]", "not on the floor"),
        ("spaces: [room], positions: [[1, 1], [1, 1]]", "the same spot"),
        ("spaces: [store], count: 1", "no way out"),
    ],
)
def test_a_bad_population_entry(tmp_path, entry, cause):
    message = refusal(tmp_path, f"population:\n  - {{spaces: [room], count: 1}}\n  - {{{entry}}}\n")
    assert "case.yaml, line 5: " in message
    assert cause in message


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("runs: 0", "runs cannot be '0'"),
        ("max_time: 1e9", "max_time cannot be"),
        ("movement: {profile: IMOO}", "Did you mean 'imo'?"),
        ("capsize: {model: band}", "exactly one of: s, hs_crit"),
        ("capsize: {model: band, s: 90}", "s cannot be '90'"),
        ("capsize: {model: band, s: 0.9, sea: baltic}", "not a wave climate"),
        ("capsize: {model: fixed, time: 60, s: 0.9}", "does not use 's'"),
        ("hazards: {attitude: {heel: 5, file: table.csv}}", "given together"),
        ("hazards: {flood: {file: absent.csv}}", "cannot read"),
        ("procedure: {abandon_at: 5, abandon_share: 1}", "given together"),
    ],
)
def test_a_bad_setting(tmp_path, line, cause):
    message = refusal(tmp_path, CROWD + line)
    assert "case.yaml, line 4: " in message
    assert cause in message


@pytest.mark.parametrize(
    ("rows", "place", "cause"),
    [
        ("co_ppm\n0,room,0\n600,room,9", "case.yaml, line 4", "after_end: hold"),
        (
            "co_ppm\n0,room,0\n3600,room,9\n0,store,0\n50,store,1",
            "case.yaml, line 4",
            "for 'store' end at 50 s",
        ),
        ("co_ppm\n0,room,0\n3600,rom,9", "table.csv, line 3", "Did you mean 'room'?"),
        ("co_ppm\n0,room,0\n3600,room,nan", "table.csv, line 3", "not a number"),
        ("co_ppm\n0,room,0\n3600,room,-4", "table.csv, line 3", "outside"),
        (
            "co_ppm\n0,room,0\n0,room,9\n3600,room,9",
            "table.csv, line 3",
            "already has other values on line 2",
        ),
        ("co_ppm\n60,room,500\n3600,room,500", "table.csv, line 2", "Add a row for time 0"),
        ("o2_pct\n0,room,0.209\n3600,room,0.15", "table.csv, line 2", "looks like a fraction"),
        ("co_pct\n0,room,0", "table.csv, line 1", "unknown column"),
    ],
)
def test_a_bad_fire_table(tmp_path, rows, place, cause):
    message = refusal(tmp_path, CROWD + "hazards: {fire: {file: table.csv}}", "time_s,space," + rows)
    assert f"{place}: " in message
    assert cause in message


def test_more_people_than_can_stand_in_the_stations(tmp_path):
    assert "with standing room for" in refusal(tmp_path, "population: [{spaces: [room], count: 120}]")


@pytest.mark.parametrize("table", ['time_s\n30\n""\n""\n', "time_s\n30\n\n60\n"])
def test_an_empty_time_to_capsize_is_not_dropped(tmp_path, table):
    message = refusal(tmp_path, CROWD + "capsize: {model: samples, file: table.csv}", table)
    assert "table.csv, line 3: time_s is empty" in message
