import csv
import json

import pytest
from support import write_scenario
from table_kinds import TABLES, figures, write_user

import evacsim
from evacsim.files.errors import InputError
from evacsim.files.tables.names import match_spaces
from evacsim.files.tables.reader import read_table
from evacsim.hazards.space_tables import FLOOD_COLUMNS
from evacsim.verification.setup_folder import DECK, door, space


@pytest.fixture
def figures_of(tmp_path):
    def read(kind, text):
        (tmp_path / "table.csv").write_text(text, encoding="utf-8")
        return figures(kind, write_user(tmp_path, kind, "table.csv"))

    return read


def headed(kind, header):
    return header + "\n" + TABLES[kind].split("\n", 1)[1]


@pytest.mark.parametrize("kind", TABLES)
def test_every_table_as_a_european_spreadsheet_saves_it(figures_of, kind):
    clean = TABLES[kind].replace("300.125", "300.5")
    saved = "sep=;\n" + clean.replace(",", ";").replace(".", ",").replace("\n", "\r\n") + "  \r\n"
    assert figures_of(kind, saved.removesuffix("  \r\n" * (kind == "capsize"))) == figures_of(kind, clean)


@pytest.mark.parametrize(
    ("kind", "header"),
    [
        ("attitude", " TIME [sec] ,Heel (°),trim (degrees)"),
        ("attitude", "Time,Heel,Trim\ns,deg,°"),
        ("fire", "Time (s),Space,Temperature (ºC),O₂ [vol %]"),
        ("hrr", "Time,HRR\n(s),(kW)"),
        ("capsize", "Time to capsize\nTTC (seconds)"),
        ("damage", "Case,P [-],S [-],Heel (degrees)"),
    ],
)
def test_units_in_headers(figures_of, kind, header):
    assert figures_of(kind, headed(kind, header)) == figures_of(kind, TABLES[kind])


def test_a_column_of_remarks_is_passed_over(figures_of):
    remarked = TABLES["flood"].replace("\n", ",Notes\n", 1).replace("0\n", "0,dry\n").replace("5\n", "5,\n")
    assert figures_of("flood", remarked) == figures_of("flood", TABLES["flood"])


@pytest.mark.parametrize(
    ("kind", "header", "message"),
    [
        ("flood", "Time (min),Space,Depth (m)", "'Time .min.' is in min"),
        ("flood", "time_s,space,depth_m [cm]", "is in cm"),
        ("flood", "Time,Space,Depth", "'Time' has no unit"),
        ("fire", "time_s,space,Temperature (K),o2_pct", "is in K"),
        ("damage", "case,p,s (%),heel", "is in %"),
        ("damage", "case,p,s,heel\n,-,%,deg", "'%' is neither a number nor the unit of s"),
        ("damage", "case,p,s,heel (rad)", "'heel_deg' is missing"),
    ],
)
def test_another_unit_or_none_is_refused(figures_of, kind, header, message):
    with pytest.raises(InputError, match=message):
        figures_of(kind, headed(kind, header))


@pytest.mark.parametrize("kind", ["flood", "fire"])
def test_a_space_that_the_layout_lacks(figures_of, kind):
    with pytest.raises(InputError, match="line 2: the layout has no space '0713'"):
        figures_of(kind, TABLES[kind].replace("0712", "0713"))


@pytest.fixture
def match(tmp_path):
    def read(names, spaces, encoding="utf-8"):
        text = "time_s;space;depth_m\n" + "".join(f"0;{name};0\n" for name in names)
        (tmp_path / "water.csv").write_bytes(text.encode(encoding))
        return match_spaces(read_table(tmp_path / "water.csv", FLOOD_COLUMNS), "space", spaces)

    return read


@pytest.mark.parametrize(
    ("saved", "meant"), [("712", "0712"), ("712.0", "0712"), ("7,1", "7.10"), ("7000", "7e3")]
)
def test_an_id_that_a_spreadsheet_took_for_a_number(match, saved, meant):
    assert match([saved], [meant, "0713", "hall"]) == ({saved: meant}, [])


@pytest.mark.parametrize(("saved", "other"), [("0712", "712"), ("7.10", "7.1")])
def test_no_spreadsheet_adds_such_zeros(match, saved, other):
    with pytest.raises(InputError, match="has no space"):
        match([saved], [other])


def test_an_id_that_could_be_two_spaces_is_named(match):
    with pytest.raises(InputError, match="line 2: '712' could be the space '0712' or '00712'"):
        match(["712"], ["0712", "00712"])
    assert "could be '712' or '0712'" in match(["712"], ["712", "0712"])[1][0]
    assert match(["712", "0712"], ["712", "0712"]) == ({"712": "712", "0712": "0712"}, [])


@pytest.mark.parametrize("spaces", [["sal_č"], ["sal_č", "sal_è"]])
def test_a_wrong_code_page_never_picks_another_space(match, spaces):
    with pytest.raises(InputError, match="which code page it is in, and 'sal_è' could be 'sal_č'"):
        match(["sal_č"], spaces, "cp1250")
    assert match(["sal_č"], spaces)[0] == {"sal_č": "sal_č"}


def test_check_shows_how_it_read_a_code_page_and_comments_may_be_in_any(tmp_path):
    text = evacsim.example_path("layouts/small_ferry.yaml").read_text()
    (tmp_path / "a.yaml").write_bytes(text.replace("name: Small", "name: Łódź").encode("cp1250"))
    (tmp_path / "b.yaml").write_bytes(f"# Паром\n{text}".encode("cp1251"))
    assert "read as Windows-1252. If '£ódŸ' is misspelt" in evacsim.check(tmp_path / "a.yaml").warnings[0]
    assert evacsim.check(tmp_path / "b.yaml").errors == evacsim.check(tmp_path / "b.yaml").warnings == []


def test_ids_stay_text_in_every_csv_of_a_results_folder(tmp_path):
    layout = {
        "spaces": [
            space("=cabin", 0, 0, 4, 4, zone="+zone"),
            space("@station", 4, 0, 9, 4, kind="assembly", zone="+zone"),
        ],
        "doors": [door("-door", 4, 1, 4, 2)],
        "craft": [{"id": "=boat", "deck": DECK, "line": [[9, 1], [9, 3]], "capacity": 30}],
    }
    tables = {
        "fire.csv": "time_s,space,temperature_c\n0,=cabin,20\n30,=cabin,90\n",
        "water.csv": "time_s,space,depth_m\n0,=cabin,0\n200,=cabin,2\n",
    }
    hazards = {"fire": {"file": "fire.csv"}, "flood": {"file": "water.csv"}}
    hazards = {key: value | {"after_end": "hold"} for key, value in hazards.items()}
    people = [{"spaces": "=cabin", "count": 30, "response": 0}]
    path = write_scenario(tmp_path, layout, people, tables, hazards=hazards, max_time=300)
    (tmp_path / "layout.yaml").write_text(
        (tmp_path / "layout.yaml").read_text().replace(json.dumps(DECK) + ",", '"-deck",')
    )
    results, out = evacsim.run(path, workers=1, out=tmp_path / "out"), tmp_path / "out"
    guarded = set()
    for file in out.rglob("*.csv"):
        cells = {cell for row in csv.reader(file.read_text().splitlines()) for cell in row}
        assert not [cell for cell in cells if cell[:1] in tuple("=+-@") and cell[1:2].isalpha()], file
        guarded |= {cell[1:] for cell in cells if cell.startswith("'")}
        if file.parent == out:
            made, back = (getattr(each, file.stem) for each in (results, evacsim.load_results(out)))
            names = [name for name in made if any(isinstance(value, str) for value in made[name])]
            assert back[names].to_dict("list") == made[names].to_dict("list")
    assert guarded >= {"=cabin", "@station", "-door", "=boat", "-deck"}
    assert evacsim.run(out / "inputs" / "scenario.yaml", workers=1).people.equals(results.people)
