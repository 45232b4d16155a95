"""The editor's window."""

import pygame

from evacsim.viz.editor.controls import Controls
from evacsim.viz.editor.model.session import Session
from evacsim.viz.editor.view.screen import Screen
from evacsim.viz.viewer.display import Display


class EditorWindow(Display):
    """However it is closed, what the user has changed is saved."""

    def __init__(self, session: Session, title: str, size: tuple[int, int] | None = None) -> None:
        self._title = title
        self._session, self.controls = session, Controls(session)
        self._screen = Screen(session, self.controls)
        super().__init__(title, size)

    def handle(self, event: pygame.event.Event) -> None:
        self.controls.handle(event)

    def draw(self, surface: pygame.Surface, real_s: float) -> None:
        page = self._session.page
        self._session.update()
        if not page.tracing.is_placed_as(self._session.page.tracing.placement):
            self.controls.tool.cancel()  # Its points were on other axes.
        self._screen.draw(surface)
        state = " (importing)" if self._session.is_busy else "" if self._session.draft.is_saved else " *"
        caption = f"evacsim: {self._title}, {self._session.draft.path.name}{state}"
        if caption != pygame.display.get_caption()[0]:
            pygame.display.set_caption(caption)

    def run(self) -> None:
        try:
            super().run()
        finally:
            if not self._session.draft.is_saved:
                self._session.draft.save()
