"""The viewer's frame rate for the ferry at 1920 x 1080 and 10x, and its memory over a 90-minute replay.

Rates are given as multiples of the 30 frames a second that are wanted. A frame covers the events, the
model, the drawing and the flip, and is timed by the wall clock. With no display, the flip costs nothing.

Run with `python benchmarks/viewer.py`, on Linux.
"""

import tempfile
import time
from pathlib import Path

import numpy as np
from varied import run_varied

import evacsim
from evacsim.viz.viewer.choices import start_review
from evacsim.viz.viewer.replay.shown_run import open_run
from evacsim.viz.viewer.window import Window

SIZE, WANTED_PER_S = (1920, 1080), 30
EVERY_OVERLAY = ["density", "water", "visibility", "temperature", "routes"]
# Each is watched live through the busiest two minutes of its muster.
VIEWS = (
    ("ferry_night", 450, None, False),
    ("ferry_flooding", 450, None, False),
    ("ferry_cabin_fire_open", 850, None, False),
    ("ferry_fire_and_flooding", 450, EVERY_OVERLAY, False),
    ("ferry_flooding", 450, None, True),
)


def resident_mb() -> float:
    return int(Path("/proc/self/status").read_text().split("VmRSS:")[1].split()[0]) / 1024


def frame_times_s(name: str, from_s: float, overlays: list[str] | None, is_panned: bool) -> np.ndarray:
    subject = open_run(evacsim.example_path(f"scenarios/{name}.yaml"), 0)
    review, screen = start_review(subject, overlays=overlays)
    window = Window(review, screen, SIZE)
    subject.recording.extend(from_s)
    review.playback.seek(from_s)
    window.show_frame(0)
    review.playback.toggle()
    times_s = [1 / WANTED_PER_S]
    while review.playback.time_s < from_s + 120:
        if is_panned:
            screen.scene.camera.pan(((-1) ** len(times_s), 0))
        started = time.perf_counter()
        window.show_frame(times_s[-1])
        times_s.append(time.perf_counter() - started)
    return np.array(times_s[1:])


def replay_memory_mb() -> list[float]:
    """At every tenth minute. Responses are spread out, so that people are walking all the way through."""
    with tempfile.TemporaryDirectory() as folder:
        changes = {"population": [{"spaces": {"kind": "cabin"}, "response": {"uniform": [0, 5400]}}]}
        run_varied("ferry_flooding", changes, 1, Path(folder))
        before_mb = resident_mb()
        review, screen = start_review(open_run(Path(folder), 0), overlays=EVERY_OVERLAY)
    assert review.subject.recording.recorded_s == 5400
    window, sizes_mb = Window(review, screen, SIZE), [before_mb]
    review.playback.start(0, 100)
    for minute in range(0, 91, 10):
        window.show_frame(0)
        while review.playback.time_s < 60 * minute:
            window.show_frame(1 / WANTED_PER_S)
        sizes_mb.append(resident_mb())
    return sizes_mb


def main() -> None:
    before_mb, *sizes_mb = replay_memory_mb()
    print(f"MB before the replay: {before_mb:.0f}. Every 10 minutes:", *(f"{size:.0f}" for size in sizes_mb))
    print(f"Minute 90 over minute 10: {sizes_mb[-1] / sizes_mb[1]:.2f}")
    print(f"{'frames a second':>60}  over 30  slowest 5 %")
    for name, from_s, overlays, is_panned in VIEWS:
        times_s = frame_times_s(name, from_s, overlays, is_panned)
        label = name + ", all overlays" * bool(overlays) + ", while panning" * is_panned
        rate = 1 / times_s.mean()
        print(f"{label:45}{rate:15.0f}{rate / WANTED_PER_S:9.1f}{1 / np.quantile(times_s, 0.95):13.0f}")


if __name__ == "__main__":
    main()
