"""One whole picture of the editor."""

from pygame import Rect, Surface

from evacsim.viz.editor.controls import Controls
from evacsim.viz.editor.model.session import Question, Session
from evacsim.viz.editor.view import marks
from evacsim.viz.editor.view.backdrop import Backdrop
from evacsim.viz.editor.view.colours import CORRECTION, FITTINGS
from evacsim.viz.editor.view.panel import Panel
from evacsim.viz.viewer import theme
from evacsim.viz.viewer.canvas import Canvas

PANEL_WIDTH, TOOLBAR_HEIGHT, STATUS_HEIGHT = 480, 54, 38


class Screen:
    """Draws all parts of the editor."""

    def __init__(self, session: Session, controls: Controls) -> None:
        self._session, self._controls, self._backdrop = session, controls, Backdrop(session)

    def draw(self, surface: Surface) -> None:
        session, controls = self._session, self._controls
        canvas, (width, height) = Canvas(surface, controls.pointer), surface.get_size()
        top, foot, side = (canvas.px(units) for units in (TOOLBAR_HEIGHT, STATUS_HEIGHT, PANEL_WIDTH))
        area = Rect(0, top, width - side, height - top - foot)
        session.camera.resize(area)
        surface.set_clip(area)
        self._draw_plan(canvas)
        surface.set_clip(None)
        Panel(canvas, Rect(area.topright, (side, area.height)), session).draw(controls.tool)
        self._draw_toolbar(canvas, Rect(0, 0, width, top))
        self._draw_status(canvas, Rect(0, area.bottom, width, foot))
        if session.question:
            self._draw_question(canvas, area, session.question)
        if session.notice:
            self._draw_notice(canvas, area)
        controls.buttons = canvas.buttons

    def _draw_plan(self, canvas: Canvas) -> None:
        session, controls = self._session, self._controls
        self._backdrop.draw(canvas.surface)
        if session.shows_layout:
            marks.draw_selection(canvas, session.camera, [part.shape for part in controls.selector.chosen])
            marks.draw_corrections(canvas, session)
        marks.draw_doubts(canvas, session)
        marks.draw_preview(canvas, session, controls.preview())
        if session.page.is_deck:
            marks.draw_scale_bar(canvas, session.camera)

    def _draw_toolbar(self, canvas: Canvas, rect: Rect) -> None:
        canvas.surface.fill(theme.PANEL, rect)
        x = rect.left + canvas.px(12)
        for group in self._controls.commands():
            for name, key, press, is_on in group:
                width = sum(canvas.letters(t, s, theme.TEXT).get_width() for t, s in ((name, 17), (key, 14)))
                button = Rect(x, rect.centery - canvas.px(18), width + canvas.px(30), canvas.px(36))
                is_hovered = button.collidepoint(canvas.pointer)
                canvas.box(button, theme.SKY if is_on else theme.HOVERED if is_hovered else theme.RAISED)
                inner = button.inflate(-canvas.px(22), 0)
                canvas.text(name, 17, theme.BLACK if is_on else theme.TEXT, midleft=inner.midleft)
                canvas.text(key, 14, theme.BLACK if is_on else theme.SKY, midright=inner.midright)
                canvas.cover(name, button, press)
                x = button.right + canvas.px(4)
            x += canvas.px(16)

    def _draw_status(self, canvas: Canvas, rect: Rect) -> None:
        session, gap, y = self._session, canvas.px(22), rect.centery
        canvas.surface.fill(theme.PANEL, rect)
        x = rect.left + canvas.px(14)
        keys = {thing: colour for thing, (colour, _) in FITTINGS.items() if thing != "tower"}
        for thing, colour in (keys | {"your correction": CORRECTION}).items():
            canvas.surface.fill(colour, swatch := Rect(x, y - canvas.px(4), canvas.px(20), canvas.px(8)))
            x = canvas.text(thing, 15, theme.FAINT_TEXT, midleft=(swatch.right + canvas.px(6), y)).right + gap
        words = "Wheel: zoom.  Right drag or arrows: pan.  Esc: cancel."
        if session.camera.area.collidepoint(canvas.pointer):
            at = session.page.in_drawing(session.camera.point(canvas.pointer))
            words += "   In the drawing: [{:.10g}, {:.10g}]".format(*at)
        canvas.text(words, 15, theme.FAINT_TEXT, midleft=(x + gap, y))
        state = session.draft.path.name + ("" if session.draft.is_saved else ", not saved")
        left = canvas.text(state, 15, most_px=canvas.px(320), midright=(rect.right - gap, y)).left
        if session.is_busy:
            canvas.text("Importing…", 16, theme.YELLOW, bold=True, midright=(left - gap, y))

    def _draw_question(self, canvas: Canvas, area: Rect, question: Question) -> None:
        card = Rect(0, 0, canvas.px(640), canvas.px(128))
        card.midbottom = area.centerx, area.bottom - canvas.px(24)
        canvas.cover("question", canvas.surface.get_rect())
        canvas.box(card, theme.PANEL)
        inner = card.inflate(-canvas.px(40), -canvas.px(36))
        canvas.text(question.text, 19, most_px=inner.width, topleft=inner.topleft)
        cancel = canvas.button("Cancel", self._controls.cancel, bottomright=inner.bottomright)
        ok = canvas.button("Enter", self._controls.answer, is_on=True, topright=(cancel.left - 6, cancel.top))
        field = Rect(inner.left, ok.top, ok.left - inner.left - canvas.px(12), ok.height)
        canvas.box(field, theme.WHITE)
        colour = theme.INK if question.is_touched else theme.BLUE
        at = field.left + canvas.px(10), field.centery
        canvas.text(f"{question.typed}|", 19, colour, most_px=field.width - canvas.px(20), midleft=at)

    def _draw_notice(self, canvas: Canvas, area: Rect) -> None:
        y = area.top + canvas.px(12)
        for line in canvas.wrapped(self._session.notice, 17, int(0.8 * area.width)):
            letters = canvas.letters(line, 17, theme.BLACK)
            rect = letters.get_rect(midtop=(area.centerx, y))
            canvas.box(rect.inflate(canvas.px(24), canvas.px(10)), theme.YELLOW)
            canvas.surface.blit(letters, rect)
            y = rect.bottom + canvas.px(6)
