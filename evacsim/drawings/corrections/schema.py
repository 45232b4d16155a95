"""What an entry under `corrections` may say. Positions are in the drawing's own coordinates."""

from evacsim.files.schema import Name, Schema


class Correction(Schema):
    """One change that the user makes to what was recognised."""

    deck: Name | None = None
