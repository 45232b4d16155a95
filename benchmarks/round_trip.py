"""The ferry's evacuation at night, before and after it is exported and imported again.

Run with `python benchmarks/round_trip.py [RUNS]`.
"""

import sys
import tempfile
from pathlib import Path

import evacsim

TIMES = ("assembly_time_s", "evacuation_time_s")


def report(label: str, layout: Path, folder: Path, runs: int) -> None:
    text = evacsim.example_path("scenarios/ferry_night.yaml").read_text(encoding="utf-8")
    scenario = folder / "night.yaml"
    scenario.write_text(text.replace("../layouts/ferry.yaml", f"'{layout}'"), encoding="utf-8")
    table = evacsim.run(scenario, runs=runs, workers=1).runs
    times = "".join(f"{table[key].mean(skipna=False):12.1f} ± {table[key].sem():4.1f}" for key in TIMES)
    print(f"{label:10}{evacsim.spaces(layout)['area_m2'].sum():10.1f}{times}", flush=True)


def main(runs: int) -> None:
    ferry = evacsim.example_path("layouts/ferry.yaml")
    print(f"Means of {runs} runs, with their standard errors")
    print(f"{'floor m2':>20}{'assembly s':>19}{'evacuation s':>19}")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        report("original", ferry, folder, runs)
        for kind in ("dxf", "geojson"):
            evacsim.export_layout(ferry, folder / f"ferry.{kind}")
            imported = evacsim.import_drawing(
                folder / f"ferry.{kind}", out=folder / f"{kind}.yaml", draw=False
            )
            report(kind, imported.layout, folder, runs)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 10)
