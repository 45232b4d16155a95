"""What a mapping may say about the colours of a picture."""

from evacsim.files.schema import Names, Schema


class ColoursSpec(Schema):
    """The colours that have each meaning."""

    walls: Names | None = None
