"""How much the PLL of two bundled scenarios rests on the judgement in the craft's times.

Run with `python benchmarks/craft_judgement.py [RUNS]`.
"""

import sys

import evacsim

SCENARIOS = ("ferry_flooding", "ferry_collision")
VARIATIONS = {
    "The defaults": {},
    "No growth with heel, roll or sea": {"craft.slowdown": 0},
    "Twice the growth": {"craft.slowdown": 2},
    "Waves of 3 m in every run": {"craft.sea": 3},
    "Preparing takes 10 minutes": {"layout.craft.*.prepare_s": 600},
    "Four crews for the eighteen craft": {"layout.craft.*.crew": 2, "craft.crew": 8},
    "Boats wait 1 minute": {"craft.wait_s": 60},
    "The order by 10 minutes": {"procedure.abandon_within": 600},
}


def main(runs: int) -> None:
    scenarios = [evacsim.load_scenario(evacsim.example_path(f"scenarios/{name}.yaml")) for name in SCENARIOS]
    scenarios = [each.replace({"frequency": each.frequency or 1e-3}) for each in scenarios]
    first = None
    for label, changes in VARIATIONS.items():
        found = [evacsim.run(each.replace(changes), runs) for each in scenarios]
        first = first or found
        cells = (
            f"{a.expected_fatalities:.0f} ({a.pll / b.pll:.2f})" for a, b in zip(found, first, strict=True)
        )
        print(f"| {label} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 10)
