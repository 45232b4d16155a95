"""Save a run's what-if changes as a scenario that stands alone."""

import re
from itertools import count
from pathlib import Path

from evacsim.scenario.derived import derive
from evacsim.viz.viewer.replay.recording import Recording


def save_what_if(recording: Recording, parent: Path) -> Path:
    """Into a new folder under `parent`. Returns the scenario's file."""
    scenario = recording.scenario
    events = [
        event.model_dump(mode="json", exclude_unset=True)
        for event in (*scenario._spec.events, *recording.changes)
    ]
    name = re.sub(r"(: what if)?$", ": what if", scenario.name, count=1)
    settings = {"name": name, "runs": max(scenario.runs, recording.run + 1), "events": events}
    folder = next(path for number in count(1) if not (path := parent / f"what_if_{number}").exists())
    return derive(scenario, settings).write(folder)
