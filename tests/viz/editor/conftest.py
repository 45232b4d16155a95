import pygame
import pytest
from bench import Bench


@pytest.fixture
def open_bench(monkeypatch, tmp_path):
    """Takes a sketch or the paths of drawings, and the text of the mapping if there is one."""
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")

    def open_one(drawing, text=None):
        if text:
            (tmp_path / "map.yaml").write_text(text)
        return Bench(drawing.save(tmp_path) if hasattr(drawing, "save") else drawing, tmp_path / "map.yaml")

    yield open_one
    pygame.display.quit()
