"""The function that shows a run."""

import math
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from pathlib import Path
from typing import NamedTuple

from evacsim.analyses.imo.folder import ImoAnalysis
from evacsim.api.arguments import (
    Given,
    PathLike,
    as_optional_path,
    as_source,
)
from evacsim.api.results import Results, load_results
from evacsim.files.errors import Place
from evacsim.scenario.loading import Scenario
from evacsim.viz.viewer.replay.shown_run import band_in_background, open_run

LARGEST_SIZE = (7680, 4320)


class Viewing(NamedTuple):
    """What `view` showed. `saved` are the what-if scenarios that were saved from the window."""

    run: int
    warnings: list[str]
    saved: list[Path]


def view(
    source: Scenario | Results | Given,
    *,
    run: int | str | None = None,
    at: float = 0.0,
    snapshot: PathLike | None = None,
    record: PathLike | None = None,
    until: float | None = None,
    speed: float | None = None,
    deck: str | None = None,
    colour: str = "state",
    overlays: Sequence[str] | None = None,
    band: Results | PathLike | None = None,
    size: tuple[int, int] | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Viewing:
    """Show a scenario live, or replay a run of results: its number, "median", "p95" or "worst".

    It opens a window, unless `snapshot` names a PNG or `record` a GIF or MP4. See docs/viewer.md.

    >>> results = evacsim.run(evacsim.example_path("scenarios/small_ferry.yaml"), runs=2, workers=1)
    >>> evacsim.view(results, run=1, at=450, snapshot="night.png").run
    1
    """
    from evacsim.viz.viewer import choices, display, film, window  # pygame is loaded only here.

    snapshot, record = as_optional_path(snapshot, "snapshot"), as_optional_path(record, "record")
    end_s = math.inf if until is None else until
    _check_numbers(at, end_s, speed, size, display.SMALLEST_SIZE)
    overlays = [overlays] if isinstance(overlays, str) else overlays
    choices.require_known_looks(colour, overlays or ())
    if snapshot is not None and snapshot.suffix.lower() != ".png":
        raise Place(snapshot).error("a snapshot is a PNG file", "End its name with .png.")
    if record is not None:
        film.require_film_type(record)
    if opens_window := snapshot is None and record is None:
        display.require_display(
            "view",
            "Add `--snapshot picture.png --at SECONDS` or `--record film.gif`, or connect with `ssh -X`.",
        )
    if isinstance(source, ImoAnalysis):
        raise Place("source").error("an IMO analysis has many ensembles", "Give one of its `cases`.")
    subject = open_run(source if isinstance(source, Results) else as_source(source, "scenario"), run)
    with closing(subject.recording) as recording, ExitStack() as stack:
        if band is not None:
            subject.show_against(band if isinstance(band, Results) else load_results(band))
        review, screen = choices.start_review(subject, deck=deck, colour=colour, overlays=overlays)
        if snapshot is not None:
            film.write_snapshot(review, screen, snapshot, at, size or (1920, 1080))
        if record is not None:
            report = progress or (lambda done, total: None)
            film.write_film(review, screen, record, (at, end_s), speed, size or (1280, 720), report)
        warnings = list(subject.warnings)
        if opens_window:
            review.playback.start(at, speed)
            if subject.band is None:
                subject.coming_band = stack.enter_context(band_in_background(recording.scenario))
            window.Window(review, screen, size).run()
        elif at > recording.recorded_s:
            warnings.append(f"The run ends at {recording.recorded_s:g} s, so its end is shown.")
        return Viewing(recording.run, warnings, review.saved)


def _check_numbers(
    at_s: float, end_s: float, speed: float | None, size: tuple[int, int] | None, smallest: tuple[int, int]
) -> None:
    if not 0 <= at_s <= end_s:
        raise Place("at").error(
            f"it cannot be {at_s:g}", "Give seconds from 0 on, and no later than `until`."
        )
    if speed is not None and not 1 <= speed <= 10_000:
        raise Place("speed").error(f"it cannot be {speed:g}", "Give a number from 1 to 10,000.")
    if size and not all(
        low <= side <= high for low, side, high in zip(smallest, size, LARGEST_SIZE, strict=True)
    ):
        limits = " to ".join("x".join(map(str, each)) for each in (smallest, LARGEST_SIZE))
        raise Place("size").error(f"it cannot be {size[0]}x{size[1]}", f"Give a size from {limits}.")
