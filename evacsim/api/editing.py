"""The function that opens the editor."""

from collections.abc import Sequence
from pathlib import Path

from evacsim.api.paths import PathLike, as_paths
from evacsim.files.errors import Place


def edit_drawing(drawing: PathLike | Sequence[PathLike], *, mapping: PathLike) -> Path | None:
    """Open a window in which to correct the import of a drawing, or of one for each deck. See docs/editor.md.

    The corrections go into `mapping`, which need not exist yet. Returns the mapping to import with: that
    one, or a copy if it could not be replaced, or None if there is still none.
    """
    from evacsim.viz.editor.model.session import Session  # pygame is loaded only here.
    from evacsim.viz.editor.window import EditorWindow
    from evacsim.viz.viewer.display import require_display

    if not (paths := as_paths(drawing)):
        raise Place("drawing").error("none is given", "Give at least one file.")
    require_display(
        "edit",
        "Connect with `ssh -X`, or write the `corrections` in the mapping by hand: see docs/editor.md.",
    )
    session = Session(paths, Path(mapping))
    EditorWindow(session, f"edit {paths[0].name}").run()
    return session.draft.path if session.draft.path.exists() else None
