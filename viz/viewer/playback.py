"""The viewer's clock."""

import math

from evacsim.viz.viewer.replay.recording import Recording

SPEEDS = (1, 2, 5, 10, 20, 50, 100)


class Playback:
    """The viewer's clock. It shows the time that was asked for, or as near to it as the model has come."""

    def __init__(self, recording: Recording) -> None:
        self._recording, self._wanted_s, self.speed = recording, 0.0, 10.0
        self.is_playing = False

    @property
    def time_s(self) -> float:
        return min(self._wanted_s, self._recording.recorded_s)

    @property
    def is_behind(self) -> bool:
        return self._wanted_s > self.time_s + 1 and not self._recording.is_complete

    @property
    def is_at_end(self) -> bool:
        return self._recording.is_complete and self._wanted_s >= self._recording.recorded_s

    def update(self, real_s: float, budget_s: float = math.inf) -> None:
        """Let `real_s` pass, spending up to `budget_s` on the model."""
        if self.is_playing and self._wanted_s <= self._recording.recorded_s:
            self._wanted_s += real_s * self.speed
        self._recording.extend(self._wanted_s, budget_s)
        if self.is_at_end:
            self._wanted_s, self.is_playing = self.time_s, False

    def start(self, at_s: float, speed: float | None) -> None:
        """A review that starts at a chosen moment waits there."""
        self._wanted_s, self.speed, self.is_playing = at_s, speed or self.speed, at_s == 0

    def toggle(self) -> None:
        if self.is_at_end:
            self.seek(0)
        self.is_playing = not self.is_playing

    def seek(self, time_s: float) -> None:
        self._wanted_s = max(0.0, time_s)

    def step(self, seconds: int) -> None:
        self.is_playing = False
        self.seek((math.floor if seconds > 0 else math.ceil)(min(self._wanted_s, 1e9)) + seconds)

    def set_speed(self, speed: float) -> None:
        self.speed = speed

    def change_speed(self, is_faster: bool) -> None:
        if is_faster:
            self.speed = min((speed for speed in SPEEDS if speed > self.speed), default=self.speed)
        else:
            self.speed = max((speed for speed in SPEEDS if speed < self.speed), default=self.speed)

    def skip_to_movement(self) -> None:
        """To when the first person sets off. Once they have, to when the first passenger does."""
        anyone_s = self._first_s("moving")
        passengers_s = self._first_s("moving_passengers") if self.time_s >= anyone_s else anyone_s
        self.seek(passengers_s if self.time_s < passengers_s else anyone_s)

    def _first_s(self, count: str) -> int:
        recording, index = self._recording, 0
        while index < len(recording.counts):
            if getattr(recording.counts[index], count):
                return index - 1
            index += 1
            recording.extend(index)
        return int(self.time_s)
