"""What to tell the user when no layer is known to hold the walls."""

from pathlib import Path

from evacsim.drawings.items import Drawing
from evacsim.drawings.mapping import LayersSpec
from evacsim.drawings.recognising.layers.roles import list_layers
from evacsim.drawings.vocabulary import role_of
from evacsim.drawings.writing.yaml_text import flow
from evacsim.files.atomic import write_text
from evacsim.files.errors import InputError


def no_mapping_fits(drawings: list[Drawing], starter: Path | None) -> InputError:
    """Writes a starter mapping, unless there is a file of that name."""
    layers = list_layers(drawings)
    listing = "".join(f"\n  {flow(layer)}: {contents}" for layer, contents in layers.items())
    if starter is None:
        remedy = "Name them under `layers` in the mapping."
    elif starter.exists():
        remedy = f"Name them under `layers` in a mapping, such as {starter}, and give it with --mapping."
    else:
        write_text(starter, _starter_text(layers))
        remedy = f"A starter mapping is in {starter}: name them there, and give it with --mapping."
    return drawings[0].place.error(
        "no layer is known to hold walls or rooms", f"{remedy} The layers:{listing}"
    )


def _starter_text(layers: dict[str, str]) -> str:
    lines = [
        "# How to read the drawing. Move each layer that matters from `ignore` to its role.",
        "# At least `walls` or `rooms` is needed. Every key is in docs/import.md.",
        "format: 1",
        "# units: mm",
        "layers:",
    ]
    for role in reversed(LayersSpec.model_fields):
        own = [layer for layer in layers if (role_of(layer) or "ignore") == role and 0 < len(layer) <= 200]
        lines.append(f"  {role}:")
        lines += [f"    - {flow(layer)}  # {layers[layer]}" for layer in own]
    lines += [
        "# decks:",
        "#   - {id: main, z: 0, layers: 'MAIN*'}",
        "# spaces:",
        "#   - {named: 'Cabin*', kind: cabin, capacity: 2}",
    ]
    return "\n".join(lines) + "\n"
