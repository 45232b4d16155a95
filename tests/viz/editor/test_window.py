"""The command, in a real window and with none."""

import shlex
import subprocess
import sys
import time

import pytest
from drawings.sketches import two_rooms, widths

from evacsim.ship.reading.reader import read_layout

EDIT = [sys.executable, "-m", "evacsim", "edit", "my plan.dxf", "--mapping", "map.yaml"]


def test_with_no_display_it_says_what_to_do(tmp_path, monkeypatch, command):
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")
    status, _, errors = command("edit", two_rooms().save(tmp_path), "--mapping", tmp_path / "map.yaml")
    assert status == 2 and "no display" in errors and "by hand" in errors
    assert not (tmp_path / "map.yaml").exists()


@pytest.mark.parametrize(("drawing", "words"), [("gone.dxf", "cannot read"), ("plan.dxf", "line 2")])
def test_bad_input_is_refused_before_a_window_opens(open_bench, tmp_path, drawing, words):
    two_rooms().save(tmp_path)
    with pytest.raises(ValueError, match=words):
        open_bench(tmp_path / drawing, "format: 1\nunit: m\n" if words == "line 2" else None)


def test_a_real_window_takes_mouse_and_keys_and_closing_it_saves(
    display, open_bench, tmp_path, monkeypatch, command
):
    def xdotool(words):
        return subprocess.run(
            ["xdotool", *words.split()], env=display, capture_output=True, text=True, timeout=30
        ).stdout

    # A window with no display, of the same size, tells where things are.
    twin = open_bench(two_rooms().save(tmp_path, "my plan.dxf"), "format: 1  # mine\n")
    places = [twin.window.controls.buttons["Exit"].rect.center, twin.pixel((1, 0.05)), twin.pixel((3, 0))]
    with subprocess.Popen(EDIT, env=display, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as editor:
        try:
            for _ in range(600):
                window = xdotool("search --class . getwindowname %@")
                if editor.poll() is not None or ("map.yaml" in window and "importing" not in window):
                    break
                time.sleep(0.2)
            window = xdotool("search --class .").split()[0]
            for x, y in places:
                xdotool(f"mousemove --window {window} {x} {y} sleep 0.1 click 1")
            xdotool("key u key r key q")
            printed, _ = editor.communicate(timeout=60)
        finally:
            editor.kill()
    assert editor.returncode == 0 and (tmp_path / "map.yaml").read_text().startswith("format: 1  # mine\n")
    monkeypatch.chdir(tmp_path)
    assert command(*shlex.split(printed.splitlines()[-1])[1:])[0] == 0
    assert widths(read_layout(tmp_path / "my plan.yaml"), "exit") == pytest.approx([1.2, 2], abs=0.03)
