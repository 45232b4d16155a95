"""The tutorial's commands run as written, and print what the page quotes."""

import json
import re
import shlex
from pathlib import Path

import ezdxf
import tutorial_drawing
from matplotlib.colors import to_hex
from shapely import Point, box
from typer.testing import CliRunner

from evacsim.cli.main import app
from evacsim.drawings.mapping import LayersSpec, MappingSpec
from evacsim.drawings.notes import Notes
from evacsim.ship.reader import read_layout
from evacsim.viz.import_plan import draw_import

ROOT = Path(__file__).parents[2]


def test_the_tutorial_goes_from_a_dxf_to_a_verdict(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page, printed = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8"), ""
    for kind, block in re.findall(r"^```(\w*)\n(.*?)^```", page, re.MULTILINE | re.DOTALL):
        for line in block.splitlines():
            if kind == "text":
                assert line in printed
                continue
            program, *arguments = shlex.split(line)
            if program == "cd":
                monkeypatch.chdir(*arguments)
            else:
                result = CliRunner().invoke(app, arguments, catch_exceptions=False)
                assert (program, result.exit_code) == ("evacsim", 0), result.output
                printed = result.output
    assert json.loads(Path("imo/imo.json").read_text())["passed"] is True
    assert Path("coaster.import.png").read_bytes().startswith(b"\x89PNG")


def test_the_bundled_drawing_is_what_its_script_draws(tmp_path):
    def contents(path):
        return [
            (entity.dxfattribs(drop={"handle", "owner"}), list(getattr(entity, "points", list)()))
            for block in ezdxf.readfile(path).blocks
            for entity in block
        ]

    tutorial_drawing.draw().saveas(tmp_path / "fresh.dxf")
    assert contents(tutorial_drawing.PATH) == contents(tmp_path / "fresh.dxf")


def test_the_picture_numbers_each_problem_on_its_deck_even_outside_the_ship():
    notes = Notes()
    notes.add("problems", "one with no place")
    notes.on_deck("main").add("problems", "walls", box(60, 0, 70, 4))
    notes.on_deck("boat").add("repaired", "a gap", Point(12, 3))
    boat, main = draw_import(read_layout(ROOT / "layouts" / "small_ferry.yaml"), notes).axes
    numbers = [[t for t in axes.texts if to_hex(t.get_color()) == "#e00000"] for axes in (boat, main)]
    assert [[(t.get_text(), *t.get_position()) for t in own] for own in numbers] == [[], [("2", 65, 2)]]
    assert main.get_xlim()[1] > 70
    assert [[12, 3]] in [line.get_xydata().tolist() for line in boat.lines]


def test_the_manual_names_every_key_of_a_mapping():
    page = (ROOT / "docs" / "import.md").read_text(encoding="utf-8")
    assert [
        key for key in (*MappingSpec.model_fields, *LayersSpec.model_fields) if f"`{key}`" not in page
    ] == []
