import json
import os
import re
import shutil
import subprocess
from urllib.parse import unquote

import pytest

import evacsim

HOSTILE = "<script>document.title='ran'</script>$\\x$"
BROWSER = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
needs_browser = pytest.mark.skipif(BROWSER is None, reason="no Chromium on PATH")
# Runs in a page that frames the report, and writes down what the browser made of it.
PROBE = """<iframe src="report.html" width="800" onload="const page = this.contentDocument;
document.body.textContent = 'PROBE' + encodeURIComponent(JSON.stringify({
  title: page.title, text: page.body.innerText, scripts: page.scripts.length,
  pictures: [...page.images].map(image => image.naturalWidth),
  overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
  links: [...page.querySelectorAll('[src], [href]')].map(node => (node.src || node.href).slice(0, 5))
})) + ';'">
</iframe>"""


def browse(folder, page, *options):
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += [
        "--disable-background-networking",
        "--disable-component-update",
        f"--user-data-dir={folder}/profile",
    ]
    flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = [BROWSER, *flags, *options, (folder / page).as_uri()]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, check=True).stdout


def seen_in_browser(folder):
    (folder / "probe.html").write_text(PROBE)
    dom = browse(folder, "probe.html", "--allow-file-access-from-files", "--dump-dom")
    return json.loads(unquote(re.search("PROBE([^;]*);", dom)[1]))


@pytest.fixture
def hostile(with_boat_deck):
    text = json.dumps(with_boat_deck)
    for name in ("Coaster", "station1", "main2", "z2"):
        text = text.replace(f'"{name}"', json.dumps(f"{HOSTILE} {name}"))
    return json.loads(text.replace('"station2"', '"<script>"').replace('"id": "chute"', '"id": "=$_$"'))


@needs_browser
def test_in_a_browser_names_stay_text_and_every_picture_shows(analyse, hostile, tmp_path):
    analyse(hostile, runs=2)
    evacsim.report(tmp_path / "out" / "cases" / "case_6")
    seen = seen_in_browser(tmp_path / "out")
    assert seen["title"].startswith(HOSTILE) and f"{HOSTILE} main2" in seen["text"]
    headings = [
        "FAIL",
        "Assumptions",
        "Assembly by case",
        "Distribution of times",
        "Convergence",
        "Congestion\n",
    ]
    positions = [seen["text"].index(heading) for heading in (*headings, "Busiest stairs", "Survival craft")]
    assert positions == sorted(positions)
    for page in (seen, seen_in_browser(tmp_path / "out" / "cases" / "case_6")):
        assert (page["scripts"], page["overflow"], set(page["links"])) == (0, 0, {"data:"})
        assert len(page["pictures"]) >= 4 and all(page["pictures"])
    browse(tmp_path / "out", "report.html", f"--print-to-pdf={tmp_path}/report.pdf")
    assert (tmp_path / "report.pdf").read_bytes().count(b"/Subtype /Image") >= len(seen["pictures"]) / 2


def test_reports_are_rebuilt_the_same_from_a_moved_folder(analyse, hostile, tmp_path):
    hostile["spaces"] = [space for space in hostile["spaces"] if space["kind"] != "cabin"]
    analyse(hostile)
    evacsim.run(tmp_path / "out" / "scenarios" / "case_6.yaml", 2, workers=1, out=tmp_path / "run")
    (tmp_path / "ship.yaml").unlink()
    for name in ("out", "run"):
        folder = (tmp_path / name).rename(tmp_path / f"moved_{name}")
        first = (folder / "report.html").read_bytes()
        (folder / "report.html").unlink()
        assert evacsim.report(folder).read_bytes() == first


def test_a_folder_without_results_is_refused(tmp_path):
    with pytest.raises(evacsim.InputError, match="no finished results"):
        evacsim.report(tmp_path)
