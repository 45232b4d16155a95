"""The bundled layouts and scenarios. All are invented."""

from pathlib import Path

from evacsim.files.errors import Place, suggest

# A wheel has the examples inside the package; a checkout has them beside it.
_PACKAGE = Path(__file__).parent.parent
EXAMPLES_ROOT = _PACKAGE if (_PACKAGE / "layouts").is_dir() else _PACKAGE.parent


def example_path(name: str) -> Path:
    """The file of a bundled example, such as "scenarios/ferry_night.yaml" or "layouts/ferry.yaml".

    >>> evacsim.example_path("layouts/small_ferry.yaml").name
    'small_ferry.yaml'
    """
    files = {
        path.relative_to(EXAMPLES_ROOT).as_posix(): path
        for folder in ("layouts", "scenarios")
        for path in sorted((EXAMPLES_ROOT / folder).rglob("*.*"))
    }
    if name not in files:
        raise Place(name).error("there is no such example", suggest(name, files))
    return files[name]
