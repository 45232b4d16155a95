"""The optional content groups of a PDF file, which are its layers."""

from typing import Any, NamedTuple

from pypdf.generic import NameObject, NullObject, TextStringObject


class Layer(NamedTuple):
    """A layer of a PDF file, as a viewer shows it when the file is opened."""

    name: str
    is_hidden: bool


class Layers:
    """A PDF's layers, each renamed to a key: PDFium tells neither which are off, nor a name outside ASCII."""

    def __init__(self, catalog: Any) -> None:
        self.by_key: dict[str, Layer] = {}
        self.has_expressions = False
        options = entry(catalog, "/OCProperties", {})
        view = entry(options, "/D", {})
        on, off = ({id(each) for each in listed(view, key)} for key in ("/ON", "/OFF"))
        for group in listed(options, "/OCGs"):
            is_off = id(group) not in on if entry(view, "/BaseState", "") == "/OFF" else id(group) in off
            self._rename(group, Layer(str(entry(group, "/Name", "")), is_off))

    def key_of(self, group: Any) -> str:
        """Of a group, or of a membership, which shows by a rule over several. Empty for anything else."""
        if entry(group, "/Type", "") == "/OCMD" and entry(group, "/Name", "") not in self.by_key:
            keys = [entry(each, "/Name", "") for each in listed(group, "/OCGs")]
            members = [self.by_key[key] for key in keys if key in self.by_key] or [Layer("", False)]
            off = [member.is_hidden for member in members]
            rules = {"/AllOn": any(off), "/AnyOff": not any(off), "/AllOff": not all(off)}
            self._rename(group, Layer(members[0].name, rules.get(entry(group, "/P", ""), all(off))))
            self.has_expressions |= "/VE" in group
        return str(key) if (key := str(entry(group, "/Name", ""))) in self.by_key else ""

    def _rename(self, group: Any, layer: Layer) -> None:
        if entry(group, "/Name", "") not in self.by_key:
            self.by_key[key := f"evacsim layer {len(self.by_key)}"] = layer
            group[NameObject("/Name")] = TextStringObject(key)


def entry(source: Any, key: str, default: Any) -> Any:
    """Indexing follows a reference, which `get` does not."""
    if not isinstance(source, dict) or key not in source:
        return default
    return default if source[key] is None or isinstance(source[key], NullObject) else source[key]


def listed(source: Any, key: str) -> list[Any]:
    """The dictionaries or streams under a key, which holds one or several."""
    value = entry(source, key, [])
    found = (each.get_object() for each in (value if isinstance(value, list) else [value]))
    return [each for each in found if isinstance(each, dict)]
