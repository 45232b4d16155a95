"""Write an import or an export without losing anything that the user has edited."""

import hashlib
import json
from pathlib import Path
from typing import Any

from evacsim.drawings.writing.yaml_text import flow, layout_text
from evacsim.files.errors import Place

_SEAL = "# While this file is unedited, importing again replaces it. Check sum: "


def layout_file_text(layout: dict[str, Any], sources: list[Path], out: Path) -> str:
    if out.suffix.lower() == ".json":
        return json.dumps(layout, indent=1) + "\n"
    names = ", ".join(flow(source.name) for source in sources)
    body = f"# Imported from {names}. Lengths are metres. Every key is in docs/layouts.md.\n"
    body += layout_text(layout)
    return f"{_seal(body)}\n{body}"


def _seal(body: str) -> str:
    return _SEAL + hashlib.sha256(body.encode("utf-8", "replace")).hexdigest()[:12]


def require_not_an_input(out: Path, inputs: list[Path]) -> None:
    if out.exists() and any(path.exists() and out.samefile(path) for path in inputs):
        raise Place(out).error("this file is also an input", "Give another name with --out.")


def require_nothing_lost(out: Path, text: str) -> None:
    """A file may be replaced by the same text, or if it is an import that nobody has edited."""
    if not out.exists():
        return
    old = out.read_text(encoding="utf-8", errors="replace")
    first, _, body = old.partition("\n")
    is_unedited_import = first == _seal(body) and text.startswith(_SEAL)
    if old and old != text and not is_unedited_import:
        raise Place(out).error(
            "the file exists, and may hold edits of yours",
            "Give another name with --out, or replace it with --force.",
        )
