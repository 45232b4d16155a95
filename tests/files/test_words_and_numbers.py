"""Words in any case, digits in groups, and rows of totals."""

import pytest
from support import CORRIDOR, load
from table_kinds import SHIP, TABLES, figures, write_user

import evacsim
from evacsim.files.document import parse_document
from evacsim.files.errors import InputError
from evacsim.files.schema import as_listed, validate
from evacsim.scenario.schema import ScenarioSpec
from evacsim.verification.setup_folder import people, space

GAPS = ["\xa0", "\u202f", "\u2009"]


def settings(tmp_path, person="", more=""):
    text = f"format: 1\nlayout: x\npopulation: [{{spaces: hall, {person}}}]\n{more}"
    return validate(parse_document(tmp_path / "s.yaml", text), ScenarioSpec)


@pytest.fixture
def figures_of(tmp_path):
    def read(kind, text):
        (tmp_path / "table.csv").write_text(text, encoding="utf-8")
        return figures(kind, write_user(tmp_path, kind, "table.csv"))

    return read


@pytest.mark.parametrize("word", ["RO_RO_PASSENGER", "Ro-Ro Passenger"])
def test_a_layouts_words_are_kept_as_listed(tmp_path, word):
    layout = CORRIDOR | {"type": word, "spaces": [CORRIDOR["spaces"][0] | {"kind": "Corridor"}]}
    scenario = load(tmp_path, layout, [{"spaces": {"kind": "CORRIDOR"}, "count": 3}])
    assert (scenario.ship.layout.particulars.type, scenario.persons) == ("ro_ro_passenger", 3)


def test_a_scenarios_words_are_kept_as_listed(tmp_path):
    typed = settings(
        tmp_path,
        "count: 1, group: IMO Passengers, response: IMO-Night",
        "capsize: {model: Band, s: 1, sea: SOLAS}",
    )
    listed = settings(
        tmp_path,
        "count: 1, group: imo_passengers, response: imo_night",
        "capsize: {model: band, s: 1, sea: solas}",
    )
    assert typed == listed


def test_a_word_that_could_be_two_is_not_guessed():
    assert as_listed("MM", ("mm", "Mm")) == "MM"


def test_two_spellings_of_one_key_are_refused(tmp_path):
    with pytest.raises(InputError, match="'crew_male' and 'Crew Male' are the same word"):
        settings(tmp_path, "count: 1, group: {crew_male: 1, Crew Male: 2}")


@pytest.mark.parametrize("gap", GAPS)
def test_grouped_digits_in_yaml_are_numbers_only_where_one_is_wanted(tmp_path, gap):
    text = "count: 1_200, response: {normal: [1_000, 5]}", "name: 2_000\nmax_time: 10_800.5"
    spec = settings(
        tmp_path,
        *(each.replace("_0", f"{gap}0").replace("_2", f"{gap}2").replace("_8", f"{gap}8") for each in text),
    )
    entry = spec.population[0]
    assert (entry.count, entry.response.normal.mean, spec.max_time) == (1200, 1000, 10800.5)
    assert spec.name.split() == ["2", "000"]
    assert settings(tmp_path, f"count: 1, response: 1{gap}500").population[0].response.uniform == (1500, 1500)


@pytest.mark.parametrize("person", ["count: 12 00", "count: 1, response: {uniform: [1 200, 9000]}"])
def test_what_may_be_two_numbers_is_refused(tmp_path, person):
    with pytest.raises(InputError, match=r"cannot be '12? 2?00'"):
        settings(tmp_path, person)


@pytest.mark.parametrize(("kind", "gap"), list(zip(["flood", "history", "devices"], GAPS, strict=True)))
def test_grouped_digits_in_a_table(figures_of, kind, gap):
    text = TABLES[kind].replace(",", ";").replace(".", ",").replace("1200", f"1{gap}200,0")
    assert figures_of(kind, text) == figures_of(kind, TABLES[kind])


BY_SPACE = "space,time_s,depth_m\n0712,0,0\n0712,1200,0.75\ncafé,0,0\ncafé,1200,1.25\n"
BY_RUN = "run,time_s\na,300\nb,1200\nc,2400\n"


@pytest.mark.parametrize(
    ("kind", "table", "below"),
    [
        ("attitude", TABLES["attitude"], "Total,20,-1.75"),
        ("attitude", TABLES["attitude"], "\n,20,-1.75"),
        ("fatalities", TABLES["fatalities"], "Summe:,100%"),
        ("fatalities", TABLES["fatalities"], ",1"),
        ("damage", TABLES["damage"], "TOTAL,1,0.85,"),
        ("damage", TABLES["damage"], "合计,1"),
        ("flood", BY_SPACE, "Итого,2400,2"),
        ("capsize", BY_RUN, "Sum,3900\nAverage,1300"),
    ],
)
def test_totals_under_a_table_are_passed_over(figures_of, kind, table, below):
    assert figures_of(kind, f"{table}{below}\n") == figures_of(kind, table)


@pytest.mark.parametrize(
    ("kind", "table", "message"),
    [
        ("attitude", "time_s,heel_deg\n0,0\n1200,5\n,5\n", "line 4: time_s is empty"),
        ("attitude", TABLES["attitude"] + ",14,-1.75\n", "line 5: time_s is empty"),
        ("attitude", "time_s,heel_deg\n0,0\nTotal,0\n1200,5\n", "line 3: time_s is 'Total'"),
        ("flood", BY_SPACE + "Total store,2400,0.1\n", "line 6: the layout has no space 'Total store'"),
    ],
)
def test_a_faulty_row_of_data_is_not_taken_for_totals(figures_of, kind, table, message):
    with pytest.raises(InputError, match=message):
        figures_of(kind, table)


def test_a_case_or_a_run_that_is_called_total_is_data(figures_of):
    damage = "case,p,s,heel_deg\nZ1,0.25,0,\nZ2,0.25,0,\nTotal,0.5,0,\n"
    assert figures_of("damage", damage)["case"] == ["Z1", "Z2", "Total"]
    assert figures_of("capsize", BY_RUN + "total,50\n") == figures_of("capsize", BY_RUN + "d,50\n")


def test_a_space_that_is_called_total_is_data_even_with_the_sums(tmp_path):
    ship = SHIP | {"spaces": [space("0712", 0, 0, 4, 4), space("total", 4, 0, 8, 4)]}
    table = {"water.csv": "space,time_s,depth_m\n0712,0,0\n0712,10,0.1\n0712,20,0.2\ntotal,30,0.3\n"}
    hazards = {"flood": {"file": "water.csv", "after_end": "hold"}}
    with pytest.raises(evacsim.InputError, match=r"line 5: the rows .*total.* start at 30 s"):
        load(tmp_path, ship, [people("0712", count=1)], table, hazards=hazards)
