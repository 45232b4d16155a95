"""A review set up as the caller asks."""

from collections.abc import Iterable

from evacsim.files.errors import Place, suggest
from evacsim.viz.viewer.colourings import COLOURINGS
from evacsim.viz.viewer.panels.bars import OVERLAY_NAMES
from evacsim.viz.viewer.playback import Playback
from evacsim.viz.viewer.replay.shown_run import ShownRun
from evacsim.viz.viewer.review import Review
from evacsim.viz.viewer.screen import Screen


def require_known(option: str, word: str, known: Iterable[str]) -> None:
    if word not in known:
        raise Place(option).error(f"'{word}' is not known", suggest(word, known))


def require_known_looks(colour: str, overlays: Iterable[str]) -> None:
    require_known("colour", colour, COLOURINGS)
    for name in overlays:
        require_known("overlay", name, [*OVERLAY_NAMES, "none"])


def start_review(
    subject: ShownRun,
    *,
    deck: str | None = None,
    colour: str = "state",
    overlays: Iterable[str] | None = None,
) -> tuple[Review, Screen]:
    """By default the overlays are those of the scenario's hazards."""
    hazards = subject.recording.scenario.hazards
    if overlays is None:
        overlays = ["water"] * bool(hazards.flood) + ["visibility", "temperature"] * bool(hazards.fire)
    review = Review(subject, Playback(subject.recording), colour, set(overlays))
    screen = Screen(review)
    if deck is not None:
        require_known("deck", deck, screen.scene.camera.number_of)
        screen.scene.camera.show(screen.scene.camera.number_of[deck])
    return review, screen
