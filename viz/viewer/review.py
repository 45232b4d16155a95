"""What the reviewer has chosen, and all that they can do, whether by mouse or by key."""

import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from evacsim.files.errors import InputError
from evacsim.ship.ways import Way
from evacsim.simulation.observer import Frame
from evacsim.viz.viewer.canvas import clock_text
from evacsim.viz.viewer.playback import Playback
from evacsim.viz.viewer.replay.shown_run import ShownRun
from evacsim.viz.viewer.replay.what_if import save_what_if

NOTICE_S = 8.0
FIRST_SPAN_S = 600.0


class Selection(NamedTuple):
    """The person or the place that is chosen."""

    kind: str  # person or place
    number: int


@dataclass
class Review:
    """The viewer's state: the run that is shown, its clock, and what the user has chosen."""

    subject: ShownRun
    playback: Playback
    colouring: str = "state"
    overlays: set[str] = field(default_factory=set)
    selection: Selection | None = None
    closes_on_click: bool = False
    shows_help: bool = False
    notice: str = ""
    saved: list[Path] = field(default_factory=list)
    _notice_left_s: float = 0.0

    @property
    def frame(self) -> Frame:
        return self.subject.recording.frame_at(self.playback.time_s)

    @property
    def span_s(self) -> float:
        """The length of the time axis. Until the run has ended, it doubles whenever it is used up."""
        recording, band = self.subject.recording, self.subject.band
        band_s = 0.0 if band is None else len(band) - 1.0
        if recording.is_complete:
            return max(recording.recorded_s, band_s, 1.0)
        span_s = band_s or FIRST_SPAN_S
        while span_s <= recording.recorded_s:
            span_s *= 2
        return min(span_s, recording.scenario.max_time_s)

    def update(self, real_s: float, budget_s: float = math.inf) -> None:
        self.playback.update(real_s, budget_s)
        self.subject.collect_band()
        self._notice_left_s -= real_s
        if self._notice_left_s <= 0:
            self.notice = ""

    def tell(self, notice: str) -> None:
        self.notice, self._notice_left_s = notice, NOTICE_S

    def toggle_overlay(self, name: str) -> None:
        self.overlays ^= {name}
        hazards = self.subject.recording.scenario.hazards
        source = {"water": hazards.flood, "visibility": hazards.fire, "temperature": hazards.fire}
        if name in self.overlays and not source.get(name, True):
            self.tell(f"This scenario has no {'water' if name == 'water' else 'fire'}.")

    def toggle_help(self) -> None:
        self.shows_help = not self.shows_help

    def toggle_what_if(self) -> None:
        self.closes_on_click = not self.closes_on_click
        self.tell("Click a door or a stair to close it, or to open it again." * self.closes_on_click)

    def select(self, selection: Selection | None) -> None:
        self.selection = selection
        if self.closes_on_click and selection and selection.kind == "place":
            self.toggle_selected_way()

    def way_at(self, place: int) -> Way:
        layout = self.subject.recording.scenario.ship.layout
        if place < len(layout.doors):
            return Way("door", layout.doors[place].id)
        return Way("stair", layout.stairs[place - len(layout.doors)].id)

    def toggle_selected_way(self) -> None:
        if not self.selection or self.selection.kind != "place":
            return self.tell("Click a door or a stair first.")
        recording, way, at_s = (
            self.subject.recording,
            self.way_at(self.selection.number),
            int(self.playback.time_s),
        )
        try:
            recording.toggle(way, at_s)
        except InputError as error:
            return self.tell(f"{error.problems[0].place} are in the way: {error.problems[0].cause}.")
        self.playback.seek(at_s + 1)
        self.tell(f"{way.name} {'closes' if recording.changes[-1].close else 'opens'} at {clock_text(at_s)}.")

    def undo(self) -> None:
        if self.subject.recording.changes:
            self.subject.recording.undo()
            self.tell("The last change is undone.")

    def save(self) -> None:
        if not self.subject.recording.changes:
            return self.tell("There is no change to save.")
        try:
            self.saved.append(save_what_if(self.subject.recording, Path.cwd()))
        except OSError as error:
            return self.tell(f"Cannot save in {Path.cwd()}: {error.strerror}. The changes are kept.")
        self.tell(f"Saved as {self.saved[-1]}")
