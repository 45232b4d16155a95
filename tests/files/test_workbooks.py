import datetime
import io
import zipfile

import pandas as pd
import pytest
from table_kinds import TABLES, figures, typed_in, workbook, write_user

import evacsim
from evacsim.files.errors import InputError
from evacsim.files.tables.reader import Column, read_table
from evacsim.hazards.space_tables import FIRE_COLUMNS, FLOOD_COLUMNS
from evacsim.scenario.inputs import input_files

HEADER = ["time_s", "space", "depth_m"]
WATER = [HEADER, [0, "a", 0.25], [60, "a", 1.5]]


@pytest.fixture
def table_of(tmp_path):
    def read(book, columns=FLOOD_COLUMNS, edits=()):
        """`edits` change the XML inside, to what other programs write."""
        book.save(saved := io.BytesIO())
        with zipfile.ZipFile(saved) as old, zipfile.ZipFile(tmp_path / "book.xlsx", "w") as new:
            parts = {name: old.read(name).decode() for name in old.namelist()}
            for before, after in edits:
                assert any(before in part for part in parts.values())
                parts = {name: part.replace(before, after) for name, part in parts.items()}
            for name, part in parts.items():
                new.writestr(name, part)
        table = read_table(tmp_path / "book.xlsx", columns)
        return {name: values.tolist() for name, values in table.columns.items()}

    return read


@pytest.mark.parametrize("kind", TABLES)
def test_every_table_reads_the_same_from_a_workbook_and_replays_without_it(tmp_path, kind):
    (tmp_path / "table.csv").write_text(TABLES[kind], encoding="utf-8")
    expected = figures(kind, write_user(tmp_path, kind, "table.csv"))
    rows = typed_in(TABLES[kind])
    if kind == "cfast":
        rows[1][1:] = ["0712"] * len(rows[1][1:])
    book = workbook(About=[["Invented"], ["by", "a test"]], Data=[["A title, merged"], [], *rows])
    book["Data"].merge_cells("A1:C1")
    book.save(tmp_path / "table.xlsx")
    path = write_user(tmp_path, kind, "table.xlsx")
    assert figures(kind, path) == expected
    if path.name == "scenario.yaml":
        for name, data in input_files(evacsim.load_scenario(path), 1, 1).items():
            (tmp_path / "kept" / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "kept" / name).write_bytes(data)
            assert not data.startswith(b"PK")
        assert figures(kind, tmp_path / "kept" / "scenario.yaml") == expected


def test_a_results_folder_replays_once_the_workbook_is_gone(tmp_path):
    workbook(Water=typed_in(TABLES["flood"])).save(tmp_path / "water.xlsx")
    first = evacsim.run(write_user(tmp_path, "flood", "water.xlsx"), workers=1, out=tmp_path / "out")
    (tmp_path / "water.xlsx").unlink()
    again = evacsim.run(tmp_path / "out" / "inputs" / "scenario.yaml", workers=1)
    pd.testing.assert_frame_equal(again.people, first.people)


@pytest.mark.parametrize(("style", "name"), [("0000", "0712"), ("General", "712"), ("0.00", "712")])
def test_an_id_keeps_the_zeros_that_its_format_shows(table_of, style, name):
    book = workbook(Water=[HEADER, [0, 712, 1]])
    book["Water"]["B2"].number_format = style
    assert table_of(book)["space"] == [name]


def test_percentages_mean_what_they_show(table_of):
    book = workbook(Fire=[["time_s", "space", "o2_pct", "co2_pct", "share"], [0, "a", 0.209, 4, 0.07]])
    for cell, style in {"C2": "0%", "D2": '0.0"%"', "E2": "0.0%"}.items():
        book["Fire"][cell].number_format = style
    read = table_of(book, [*FIRE_COLUMNS, Column("share", 0, 1)])
    assert (read["o2_pct"], read["co2_pct"], read["share"]) == ([20.9], [4], [0.07])


@pytest.mark.parametrize(
    "typed", [datetime.time(10), datetime.timedelta(minutes=5), datetime.date(2001, 5, 1)]
)
def test_a_time_of_day_or_a_date_is_not_taken_for_seconds(table_of, typed):
    with pytest.raises(InputError, match=r"line 2: time_s is .* time of day or a date"):
        table_of(workbook(Water=[HEADER, [typed, "a", 0], [60, "a", 1]]))


FORMULA = [HEADER, [0, "a", 0], [60, "a", "=3/2"]]
CALCULATED = (' fullCalcOnLoad="1"', "")


@pytest.mark.parametrize("stored", [1.5, 0])
def test_a_formula_gives_its_stored_value(table_of, stored):
    edits = [("</f><v />", f"</f><v>{stored}</v>"), CALCULATED]
    assert table_of(workbook(Water=FORMULA), edits=edits)["depth_m"] == [0, stored]


@pytest.mark.parametrize("edits", [[], [CALCULATED], [("</f><v />", "</f><v>0</v>")]])
def test_a_formula_that_was_never_worked_out_is_named(table_of, edits):
    with pytest.raises(
        InputError, match="line 3: the formula in cell C3 of sheet 'Water' has no stored value"
    ):
        table_of(workbook(Water=FORMULA), edits=edits)


def test_a_wrongly_stated_size_does_not_cut_the_table_short(table_of):
    assert table_of(workbook(Water=WATER), edits=[('ref="A1:C3"', 'ref="A1:C2"')])["time_s"] == [0, 60]


def test_one_workbook_serves_several_tables_and_hidden_sheets_are_left_out(table_of):
    book = workbook(Old=WATER[:2], Fire=typed_in(TABLES["fire"]), Water=WATER)
    book["Old"].sheet_state = "hidden"
    assert table_of(book)["depth_m"] == [0.25, 1.5]
    assert table_of(book, FIRE_COLUMNS)["o2_pct"] == [20.9, 15.5, 20.9, 19]


@pytest.mark.parametrize("header", [HEADER, ["time_s", "space", "dept_m"], [*HEADER, "checked by"]])
def test_two_sheets_that_could_be_meant_are_named(table_of, header):
    with pytest.raises(InputError, match="the sheets 'Old', 'New' could each be the table"):
        table_of(workbook(Old=WATER, New=[header, *WATER[1:]]))


def test_no_sheet_that_fits(table_of):
    with pytest.raises(InputError, match="none of the sheets 'A', 'B' has the columns"):
        table_of(workbook(A=[["one"]], B=[["two"]]))


def test_other_formats_and_damage_get_advice(tmp_path):
    with zipfile.ZipFile(ods := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
    files = {r"\.ods": ods.getvalue(), r"\.xls ": b"\xd0\xcf\x11\xe0\0\0", "damaged": ods.getvalue()[:40]}
    for cause, data in files.items():
        (tmp_path / "water").write_bytes(data)
        with pytest.raises(InputError, match=rf"{cause}.*save it as \.xlsx or CSV"):
            read_table(tmp_path / "water", FLOOD_COLUMNS)
