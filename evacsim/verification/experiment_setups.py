"""The laboratory experiments, rebuilt from their published dimensions and head counts."""

from evacsim.verification.setup_folder import Entry, Setup, door, exit_door, people, space

# The mean is the experiments'; the spread is engineering judgement.
FREE_SPEED = {"normal": {"mean": 1.35, "sd": 0.15, "min": 0.9, "max": 1.8}}

# Width in m, and flow in persons a second.
WUPPERTAL_FLOWS = {0.5: 1.15}
SEYFRIED_FLOWS = {0.8: 1.29, 0.9: 1.67, 1.0: 1.90, 1.1: 2.12, 1.2: 2.36}
HERMES_FLOWS = {2.4: 5.80, 3.0: 6.70, 3.6: 8.44, 4.4: 9.53, 5.0: 11.58}
BOTTLENECK_FLOWS = WUPPERTAL_FLOWS | SEYFRIED_FLOWS | HERMES_FLOWS
# Düsseldorf 2006, kept out of the calibration. Second-hand; from the 10th to the 90th centile of crossings.
LONG_BOTTLENECK_FLOWS = {0.9: 1.56, 1.0: 1.84, 1.1: 1.98, 1.2: 2.25, 1.4: 2.68}
LONG_BOTTLENECK_FLOWS |= {1.6: 2.76, 1.8: 3.46, 2.0: 3.44, 2.2: 4.03, 2.5: 4.96}
# Density in persons per m2, and speed in m/s.
CORRIDOR_SPEEDS = {0.5: 1.34, 1.14: 1.20, 1.68: 0.96, 2.06: 0.66, 3.06: 0.34}
CORRIDOR_WIDTH_M = 1.8
COUNTERFLOW_DENSITY, COUNTERFLOW_SPEED_M_S = 0.99, 1.04
COUNTERFLOW_WIDTH_M = 4.0
COUNTERFLOW_COUNTS = {"west": 231, "east": 249}


def _volunteers(where: str, count: int, **keys: object) -> Entry:
    return people(where, count=count, speed=FREE_SPEED, **keys)


def _mirrored(half: list[tuple[float, float]]) -> list[tuple[float, float]]:
    return half + [(x, -y) for x, y in reversed(half)]


def bottleneck(width_m: float) -> Setup:
    half, name = width_m / 2, f"bottleneck_{width_m:.1f}"
    if width_m in WUPPERTAL_FLOWS:
        return _through(name, [(0.0, half + 0.15), (0.15, half), (1.1, half)], 75, -6.7, 0.0, 2.8)
    if width_m in SEYFRIED_FLOWS:
        return _through(name, [(0.0, half), (2.8, half)], 60, -7.6, -3.0, 2.0)
    return _through(name, [(0.0, half), (1.0, half)], 350, -8.0, 0.0, 7.3)


def long_bottleneck(width_m: float) -> Setup:
    channel = [(0.0, width_m / 2), (4.0, width_m / 2)]
    return _through(f"long_bottleneck_{width_m:.1f}", channel, 180, -12.6, -4.0, 3.5)


def _through(
    name: str, channel: list[tuple[float, float]], count: int, back: float, front: float, side: float
) -> Setup:
    """People wait from x = `back` to `front`, up to `side` off the axis. `channel` is one of its walls."""
    half = channel[-1][1]
    approach = [(front, side), (0.0, side)] if front else []
    end, mouth = channel[-1][0], side if front else channel[0][1]
    passage = _mirrored([*approach, *channel, (end, half + 2), (end + 4, half + 2)])
    layout = {
        "spaces": [space("holding", back, -side, front, side), space("passage", *passage)],
        "doors": [
            door("start", front, -mouth, front, mouth),
            exit_door("out", end + 4, -half - 2, end + 4, half + 2),
        ],
    }
    return Setup(name, layout, [_volunteers("holding", count)], "measured")


def corridor(density: float) -> Setup:
    """Long enough that neither end is felt from x = -20 to 20 within the time."""
    layout = {
        "spaces": [space("corridor", -60, 0, 50, CORRIDOR_WIDTH_M)],
        "doors": [exit_door("out", 50, 0, 50, CORRIDOR_WIDTH_M)],
    }
    crowd = _volunteers("corridor", round(density * 110 * CORRIDOR_WIDTH_M))
    return Setup(f"corridor_{density:.2f}", layout, [crowd], "measured", max_time_s=30)


def counterflow() -> Setup:
    """Two crowds are let in at the measured rate, cross from x = -5 to 5, and leave to left and right."""
    half = COUNTERFLOW_WIDTH_M / 2
    release_s = sum(COUNTERFLOW_COUNTS.values()) / (COUNTERFLOW_DENSITY * COUNTERFLOW_SPEED_M_S * 2 * half)
    spaces = [space("corridor", *_mirrored([(-9, 5), (-5, 5), (-5, half), (5, half), (5, 5), (9, 5)]))]
    doors, population = [], []
    for (end, count), sign, far_end in zip(
        COUNTERFLOW_COUNTS.items(), (-1, 1), ("east", "west"), strict=True
    ):
        spaces.append(space(end, 9 * sign, -10, 25 * sign, 10))
        doors.append(door(f"{end}_start", 9 * sign, -half, 9 * sign, half))
        for side, y, share in (("port", 5, count // 2), ("starboard", -5, count - count // 2)):
            doors.append(exit_door(f"{end}_{side}", 5 * sign, y, 9 * sign, y))
            release = {"uniform": [0, round(release_s)]}
            population.append(_volunteers(end, share, response=release, goal=f"{far_end}_{side}"))
    return Setup("counterflow", {"spaces": spaces, "doors": doors}, population, "measured")
