"""What the keys and the mouse do."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import pygame
import shapely

from evacsim.files.errors import InputError
from evacsim.viz.editor.model.session import Refusal, Session
from evacsim.viz.editor.tools import adding, changing
from evacsim.viz.editor.tools.selecting import SelectTool
from evacsim.viz.editor.tools.stairs import StairTool
from evacsim.viz.editor.tools.tool import Tool
from evacsim.viz.viewer.canvas import Button
from evacsim.viz.viewer.controls import DRAG_FROM_PX, PAN_STEP_PX, ZOOM_STEP

_TOOLS = (
    *(adding.DoorTool, adding.ExitTool, adding.WallTool, changing.MoveTool, changing.RemoveTool),
    *(StairTool, adding.StationTool, adding.CraftTool, adding.ScaleTool),
)
_PANS = {"left": (1, 0), "right": (-1, 0), "up": (0, 1), "down": (0, -1)}
_LONGEST_ANSWER = 60


class Command(NamedTuple):
    """A button of the toolbar, and its key."""

    name: str
    key: str
    press: Callable[[], object]
    is_on: bool = False


class Controls:
    """Turns keys and the mouse into the editor's actions. `buttons` are where the last picture had them."""

    def __init__(self, session: Session) -> None:
        self._session, self.selector = session, SelectTool(session)
        self._tools: list[Tool] = [self.selector, *(tool(session) for tool in _TOOLS)]
        self.tool, self.pointer = self._tools[0], (-1, -1)
        self.buttons: dict[str, Button] = {}
        self._pressed_at: tuple[int, int] | None = None
        self._is_panning = False

    def commands(self) -> list[list[Command]]:
        session = self._session
        return [
            [Command(t.name, t.key.upper(), partial(self._take, t), t is self.tool) for t in self._tools],
            [
                Command("Fit", "F", session.camera.fit),
                Command("Drawing only", "O", self._toggle_layout, not session.shows_layout),
            ],
            [
                Command("Undo", "U", session.undo),
                Command("Redo", "R", session.redo),
                Command("Save", "S", session.save),
                Command("Save and quit", "Q", lambda: pygame.event.post(pygame.event.Event(pygame.QUIT))),
            ],
        ]

    def preview(self) -> list[shapely.Geometry]:
        camera = self._session.camera
        if question := self._session.question:
            return [question.about] if question.about else []
        if not camera.area.collidepoint(self.pointer):
            return []
        start = camera.point(self._pressed_at) if self._pressed_at and self._is_drag(self.pointer) else None
        return self.tool.preview(start, camera.point(self.pointer))

    def handle(self, event: pygame.event.Event) -> None:
        if event.type in (pygame.KEYDOWN, pygame.MOUSEBUTTONDOWN):
            self._session.notice = ""
        try:
            self._handle(event)
        except Refusal as refusal:
            self._session.notice = str(refusal)
        except InputError as error:
            self._session.notice = f"Not done: {error.problems[0].cause}. {error.problems[0].remedy}"
        except OSError as error:
            self._session.notice = f"Not saved: {error}"

    def answer(self) -> None:
        if question := self._session.question:
            question.answer(question.typed.strip())
            self._session.question = None

    def cancel(self) -> None:
        """The question, or else what the tool has begun, or else the tool."""
        self._pressed_at = None
        if self._session.question:
            self._session.question = None
        elif not self.tool.cancel():
            self._take(self.selector)

    def _handle(self, event: pygame.event.Event) -> None:
        camera = self._session.camera
        if event.type == pygame.KEYDOWN:
            (self._type if self._session.question else self._press_key)(event)
        elif event.type == pygame.MOUSEWHEEL and camera.area.collidepoint(self.pointer):
            camera.zoom(ZOOM_STEP**event.y, self.pointer)
        elif event.type == pygame.MOUSEMOTION:
            if self._is_panning:
                camera.pan((event.pos[0] - self.pointer[0], event.pos[1] - self.pointer[1]))
            self.pointer = event.pos
        elif event.type in (pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP):
            is_down, self.pointer = event.type == pygame.MOUSEBUTTONDOWN, event.pos
            if event.button == pygame.BUTTON_LEFT:
                (self._press if is_down else self._release)(event.pos)
            elif event.button in (pygame.BUTTON_MIDDLE, pygame.BUTTON_RIGHT):
                self._is_panning = is_down
        elif event.type == pygame.WINDOWFOCUSGAINED and self._session.draft.follow_file():
            self._session.notice = f"{self._session.draft.path.name} has changed, and is read again."

    def _press(self, pixel: tuple[int, int]) -> None:
        if button := next((b for b in reversed(self.buttons.values()) if b.rect.collidepoint(pixel)), None):
            button.press()
        elif self._session.camera.area.collidepoint(pixel) and not self._session.question:
            self._pressed_at = pixel

    def _release(self, pixel: tuple[int, int]) -> None:
        session, start, is_drag = self._session, self._pressed_at, self._is_drag(pixel)
        self._pressed_at = None
        if start is None:
            return
        is_unknown_deck = not session.page.is_deck and len(session.outcome.pages) > 1
        if is_unknown_deck and not isinstance(self.tool, adding.ScaleTool):
            raise Refusal("Until the decks are known, only the scale can be set.")
        if is_drag:
            self.tool.drag(session.camera.point(start), session.camera.point(pixel))
        else:
            self.tool.click(session.camera.point(start))

    def _is_drag(self, pixel: tuple[int, int]) -> bool:
        return self._pressed_at is not None and math.dist(pixel, self._pressed_at) > DRAG_FROM_PX

    def _press_key(self, event: pygame.event.Event) -> None:
        session, camera, name = self._session, self._session.camera, pygame.key.name(event.key)
        if event.mod & (pygame.KMOD_CTRL | pygame.KMOD_META):
            back = session.redo if event.mod & pygame.KMOD_SHIFT else session.undo
            actions = {"z": back, "y": session.redo, "s": session.save, "a": self._choose_all}
            return actions.get(name, lambda: None)()
        keys: dict[str, Callable[[], object]] = {
            "escape": self.cancel,
            "n": partial(session.step_doubt, 1),
            "p": partial(session.step_doubt, -1),
            "k": session.check,
            "page up": partial(session.shift_deck, 1),
            "page down": partial(session.shift_deck, -1),
            "+": partial(camera.zoom, ZOOM_STEP, camera.area.center),
            "-": partial(camera.zoom, 1 / ZOOM_STEP, camera.area.center),
        }
        keys |= {
            key: partial(camera.pan, (x * PAN_STEP_PX, y * PAN_STEP_PX)) for key, (x, y) in _PANS.items()
        }
        keys |= {command.key.lower(): command.press for group in self.commands() for command in group}
        if action := keys.get(getattr(event, "unicode", "").lower()) or keys.get(name):
            action()

    def _type(self, event: pygame.event.Event) -> None:
        question, letter = self._session.question, getattr(event, "unicode", "")
        if event.key == pygame.K_ESCAPE:
            self.cancel()
        elif event.key in (pygame.K_RETURN, pygame.K_KP_ENTER):
            self.answer()
        elif question and event.key == pygame.K_BACKSPACE:
            question.typed, question.is_touched = question.typed[:-1], True
        elif question and letter and letter.isprintable():
            kept = question.typed if question.is_touched else ""
            question.typed, question.is_touched = (kept + letter)[:_LONGEST_ANSWER], True

    def _take(self, tool: Tool) -> None:
        self.tool.cancel()
        self.tool = tool

    def _choose_all(self) -> None:
        self._take(self.selector)
        self.selector.choose_all()

    def _toggle_layout(self) -> None:
        self._session.shows_layout = not self._session.shows_layout
