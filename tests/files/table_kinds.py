"""A small file of every kind of table, and a figure that shows how each was read."""

import csv
import io

import numpy as np
from openpyxl import Workbook
from support import write_scenario

import evacsim
from evacsim.analyses.risk_study.reader import load_study
from evacsim.verification.setup_folder import door, exit_door, space

SHIP = {
    "spaces": [space("0712", 0, 0, 4, 4), space("café", 4, 0, 8, 4)],
    "doors": [door("between", 4, 1, 4, 2), exit_door("out", 8, 1, 8, 2)],
}
PEOPLE = [{"spaces": ["0712"], "count": 2, "response": 1}]
_GASES = {"T": ("C", 20, 120.5), "O2": ("mol %", 20.5, 15), "OD": ("1/m", 0, 0.5)}
_GASES |= dict.fromkeys(("CO2", "CO", "HCN", "HCL"), ("mol %", 0, 0.01))
_CFAST = [("Time", " ", "s", 0, 1200), *((f"UL{code}_1", "0712", *rest) for code, rest in _GASES.items())]

TABLES = {
    "attitude": "time_s,heel_deg,trim_deg\n0,0,0\n600,7.5,-0.25\n1200,12.5,-1.5\n",
    "flood": "time_s,space,depth_m\n0,0712,0\n1200,0712,0.75\n0,café,0\n1200,café,1.25\n",
    "fire": "time_s,space,temperature_c,o2_pct\n0,0712,20,20.9\n1200,0712,120.5,15.5\n0,café,20,20.9\n"
    "1200,café,60,19\n",
    "capsize": "time_s\n300.125\n1200\n2400.375\n",
    "law": "inclination_deg,factor\n0,1\n10,0.75\n90,0\n",
    "hrr": "time_s,hrr_kw\n0,0\n60,250.5\n1200,1500\n",
    "devices": "s,C,ppm\nTime,T1,CO1\n0,20,0\n600,80.5,150\n1200,120.5,1500\n",
    "cfast": "".join(",".join(map(str, row)) + "\n" for row in zip(*_CFAST, strict=True)),
    "history": "Time,Heel,Aft\n0,0,0\n600,7.5,0.25\n1200,12.5,1.5\n",
    "damage": "case,p,s,heel_deg\nZ1,0.75,1,2.5\ncafé,0.2,0.5,12\nZ3,0.05,0,\n",
    "fatalities": "n,probability\n0,0.9\n10,0.075\n1200,0.025\n",
}


def _settings(kind, file):
    history = {
        "file": file,
        "time": {"column": "Time", "unit": "s"},
        "heel": {"column": "Heel", "unit": "deg", "positive": "starboard_down"},
        "water": {"kind": "depth", "unit": "m", "compartments": [{"column": "Aft", "spaces": "0712"}]},
        "capsize": "never",
    }
    devices = {"file": file, "spaces": {"0712": {"temperature_c": "T1", "co_ppm": "CO1"}}}
    return {
        "capsize": {"capsize": {"model": "samples", "file": file}},
        "law": {"movement": {"inclination_law": {"file": file}}},
        "hrr": {"hazards": {"fire": {"design": {"space": "0712", "hrr_file": file}}}},
        "devices": {"hazards": {"fire": {"devices": devices}}},
        "cfast": {"hazards": {"fire": {"cfast": {"file": file}}}},
        "history": {"hazards": {"flood": {"history": history}}},
    }.get(kind, {"hazards": {kind: {"file": file}}})


def write_user(folder, kind, file):
    """The scenario or study that names the table."""
    if kind not in ("damage", "fatalities"):
        return write_scenario(folder, SHIP, PEOPLE, max_time=1200, **_settings(kind, str(file)))
    write_scenario(folder, SHIP, PEOPLE)
    source = f"damage_cases: {{scenario: scenario.yaml, file: '{file}'}}"
    source = source if kind == "damage" else f"fatalities: {{file: '{file}'}}"
    (folder / "study.yaml").write_text(f"format: 1\nhazards: [{{name: a, frequency: 1, {source}}}]")
    return folder / "study.yaml"


def figures(kind, path):
    if kind in ("damage", "fatalities"):
        study = load_study(path)
        if kind == "fatalities":
            return {n: chance for n, chance in enumerate(study.chances["a"].round(9).tolist()) if chance}
        return study.cases["a"].fillna(-1).to_dict("list")
    scenario = evacsim.load_scenario(path)
    casualty, fire = scenario.hazards.casualties[0], scenario.hazards.fire
    if kind == "law":
        return numbers_in(scenario.inclination_law.grid.grid[0], scenario.inclination_law.grid.values)
    if kind in ("capsize", "hrr"):
        return numbers_in(*vars(scenario.capsize or fire.source).values())
    points = np.array([0, 1]), np.array([1.0, 5.0]), np.array([1.0, 1.0])
    if fire:
        air = fire.source.field.air(900.0, *(each[fire.source.field.affected] for each in points), 1.8)
        return {name: air[name].tolist() for name in sorted(air)}
    depths_m = casualty.water and casualty.water.depth_m(900.0, *points)
    return numbers_in(*vars(casualty.attitude).values(), depths_m)


def numbers_in(*values):
    arrays = [value.tolist() for value in values if isinstance(value, np.ndarray)]
    assert arrays
    return arrays


def typed_in(text):
    """The rows as a spreadsheet holds them once typed: whatever looks like a number is one."""

    def cell(typed):
        try:
            return float(typed)
        except ValueError:
            return typed or None

    return [list(map(cell, row)) for row in csv.reader(io.StringIO(text))]


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book
