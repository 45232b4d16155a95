"""The editor: an import over its drawing, to be corrected with the mouse."""

import os

os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
