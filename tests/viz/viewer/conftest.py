import pygame
import pytest
from desk import Desk


@pytest.fixture
def open_desk(monkeypatch, tmp_path):
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")
    monkeypatch.chdir(tmp_path)
    desks = []

    def open_one(source, **options):
        desks.append(Desk(source, **options))
        return desks[-1]

    yield open_one
    for desk in desks:
        desk.recording.close()
    pygame.display.quit()
