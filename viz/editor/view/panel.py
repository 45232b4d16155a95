"""The panel beside the plan: the decks, the tool in hand and the doubts."""

from collections.abc import Iterable
from functools import partial

from pygame import Rect

from evacsim.drawings.corrections.placing import misfit_number
from evacsim.drawings.notes import Section
from evacsim.viz.editor.model.doubts import Doubt
from evacsim.viz.editor.model.session import Session
from evacsim.viz.editor.tools.tool import Option, Tool
from evacsim.viz.viewer import theme
from evacsim.viz.viewer.canvas import Canvas
from evacsim.viz.viewer.typeface import text_width

_MOST_DECK_BUTTONS = 16
_LONGEST_ROW = 70
_TABS: dict[Section, str] = {"problems": "Doubts", "assumed": "Guesses", "exits": "Exits"}


class Panel:
    """The editor's side panel, laid out from the top down, afresh for each frame."""

    def __init__(self, canvas: Canvas, rect: Rect, session: Session) -> None:
        self._canvas, self._session = canvas, session
        canvas.surface.fill(theme.PANEL, rect)
        self._rect = rect.inflate(-canvas.px(36), -canvas.px(20))
        self._y = self._rect.top

    def draw(self, tool: Tool) -> None:
        self._decks()
        self._heading(tool.name)
        self._paragraph(tool.hint, least_lines=2)
        self._buttons(tool.options())
        if self._session.outcome.error:
            self._heading("The import fails")
            self._paragraph(self._session.outcome.error, theme.YELLOW)
            if any(option in self._session.outcome.error for option in ("--scale", "--units")):
                self._paragraph(
                    "To give it here, press L and click two points whose distance you know.", theme.TEXT
                )
        elif self._session.outcome.mapping:
            self._doubts()
        else:
            self._heading("Importing…")

    def _decks(self) -> None:
        session, page, pages = self._session, self._session.page, self._session.outcome.pages
        self._heading(
            f"Deck {page.id}, at {page.sheet.deck.z:g} m" if page.is_deck else page.id, is_first=True
        )
        if page.is_deck:
            counts = {"spaces": "space", "doors": "door", "exits": "exit", "craft": "craft"}
            words = [f"{name} {len(page.of(thing)):,}" for name, thing in counts.items() if page.of(thing)]
            area = sum(part.shape.area for part in page.spaces)
            self._paragraph(", ".join([f"{area:,.0f} m²", *words]))
        if len(pages) > 1:
            steps = [Option(t, partial(session.shift_deck, up)) for t, up in (("▼ PgDn", -1), ("▲ PgUp", 1))]
            names = [Option(each.id[-14:], partial(session.show, each), each is page) for each in pages]
            self._buttons(steps + (names if len(pages) <= _MOST_DECK_BUTTONS and page.is_deck else []))

    def _doubts(self) -> None:
        session, doubt = self._session, self._session.doubt
        self._rule()
        tabs = [
            Option(
                f"{name}: {len(session.outcome.notes.marks(section))}",
                partial(session.show_section, section),
                session.section == section,
            )
            for section, name in _TABS.items()
        ]
        steps = [
            Option(t, partial(session.step_doubt, by)) for t, by in (("Previous (P)", -1), ("Next (N)", 1))
        ]
        self._buttons(tabs)
        self._buttons(steps)
        if doubt:
            place = f" (place {doubt.place} of {doubt.places})" if doubt.places > 1 else ""
            self._paragraph(f"{doubt.number}. {doubt.text}{place}", theme.YELLOW, size=18)
            self._buttons(self._answers(doubt))
        elif not session.doubts:
            self._paragraph("There are none." if not session.is_busy else "")
        self._list()

    def _answers(self, doubt: Doubt) -> list[Option]:
        session = self._session
        if misfit_number(doubt.text):
            return [Option("Delete this correction", session.drop_misfit)]
        if not session.can_check(doubt):
            return []
        everywhere = Option("Checked everywhere", partial(session.check, everywhere=True))
        return [Option("Checked (K)", session.check)] + [everywhere] * (doubt.places > 1)

    def _list(self) -> None:
        """One row for each number, from a little before the doubt that is shown."""
        canvas, session, row_px = self._canvas, self._session, self._canvas.px(28)
        firsts = list({doubt.number: doubt for doubt in reversed(session.doubts)}.values())[::-1]
        rows, number = max(0, (self._rect.bottom - self._y) // row_px), session.doubt and session.doubt.number
        own = next((row for row, doubt in enumerate(firsts) if doubt.number == number), 0)
        start = max(0, min(own - rows // 2, len(firsts) - rows))
        for doubt in firsts[start : start + rows]:
            row = Rect(self._rect.left, self._y, self._rect.width, row_px)
            if doubt.number == number or row.collidepoint(canvas.pointer):
                canvas.box(row.inflate(canvas.px(12), 0), theme.RAISED)
            count = canvas.text(f"{doubt.places or ''}", 15, theme.FAINT_TEXT, midright=row.midright)
            text, size_px = f"{doubt.number}. {doubt.text}"[:_LONGEST_ROW], max(9, canvas.px(16))
            while len(text) > 1 and text_width(text, size_px) > count.left - row.left - canvas.px(8):
                text = f"{text[:-2]}…"
            canvas.text(text, 16, midleft=row.midleft)
            canvas.cover(f"doubt {doubt.number}", row, partial(session.go_to, doubt))
            self._y = row.bottom

    def _rule(self) -> None:
        canvas = self._canvas
        canvas.surface.fill(theme.RULE, (self._rect.left, self._y + canvas.px(4), self._rect.width, 1))
        self._y += canvas.px(16)

    def _heading(self, text: str, *, is_first: bool = False) -> None:
        if not is_first:
            self._rule()
        at = self._rect.left, self._y
        self._y = self._canvas.text(text, 20, bold=True, most_px=self._rect.width, topleft=at).bottom
        self._y += self._canvas.px(4)

    def _paragraph(
        self, text: str, colour: str = theme.FAINT_TEXT, size: int = 16, least_lines: int = 0
    ) -> None:
        canvas, width = self._canvas, self._rect.width
        lines = [line for part in text.split("\n") for line in canvas.wrapped(part, size, width)]
        for line in lines + [""] * (least_lines - len(lines)):
            self._y = canvas.text(
                line, size, colour, most_px=width, topleft=(self._rect.left, self._y)
            ).bottom
        self._y += canvas.px(8)

    def _buttons(self, options: Iterable[Option]) -> None:
        canvas, x, bottom, gap = self._canvas, self._rect.left, self._y, self._canvas.px(5)
        for label, press, is_on, colour in options:
            if x + canvas.letters(label, 16, theme.TEXT).get_width() + canvas.px(20) > self._rect.right:
                x, self._y = self._rect.left, bottom
            rect = canvas.button(label, press, is_on=is_on, topleft=(x, self._y))
            if colour:
                canvas.box(Rect(rect.left, rect.bottom - canvas.px(5), rect.width, canvas.px(5)), colour)
            x, bottom = rect.right + gap, rect.bottom + gap
        self._y = bottom + gap
