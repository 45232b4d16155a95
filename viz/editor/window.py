"""The editor's window."""

import pygame

from evacsim.viz.editor.controls import Controls
from evacsim.viz.editor.model.session import Session
from evacsim.viz.editor.view.screen import Screen
from evacsim.viz.viewer.decks.backdrop import SETTLING_FRAMES
from evacsim.viz.viewer.display import Display


class EditorWindow(Display):
    """The editor's window. However it is closed, what the user has changed is saved."""

    def __init__(self, session: Session, title: str, size: tuple[int, int] | None = None) -> None:
        self._title, self._caption, self._shown, self._still_for = title, "", session.page, 0
        self._session, self.controls = session, Controls(session)
        self._screen = Screen(session, self.controls)
        super().__init__(title, size)

    def handle(self, event: pygame.event.Event) -> None:
        self._still_for = 0
        self.controls.handle(event)

    def draw(self, surface: pygame.Surface, real_s: float) -> None:
        session, page = self._session, self._session.page
        session.update()
        if not page.tracing.is_placed_as(session.page.tracing.placement):
            self.controls.tool.cancel()  # Its points were on other axes.
        self._still_for = self._still_for + 1 if session.page is self._shown else 0
        # A picture that would be the same is not drawn, which leaves the processor to the import.
        if self._still_for <= 2 * SETTLING_FRAMES or surface is not pygame.display.get_surface():
            self._screen.draw(surface)
            self._shown = session.page
        state = " (importing)" if session.is_busy else "" if session.draft.is_saved else " *"
        caption = f"evacsim: {self._title}, {session.draft.path.name}{state}"
        if caption != self._caption:
            pygame.display.set_caption(caption)
            self._caption = caption

    def run(self) -> None:
        try:
            super().run()
        finally:
            if not self._session.draft.is_saved:
                self._session.draft.save()
