"""A command as it has to be typed into the user's shell."""

import os
import re
import shlex
import sys
from collections.abc import Iterable
from pathlib import Path

_PLAIN_ON_WINDOWS = re.compile(r"[\w.:/\\-]+")


def command_line(words: Iterable[str | Path]) -> str:
    """`words` are those after `evacsim`."""
    # A path that begins with a hyphen would be taken for an option.
    texts = [os.path.join(".", w) if isinstance(w, Path) and str(w)[0] == "-" else str(w) for w in words]
    return " ".join(map(_for_windows if sys.platform == "win32" else shlex.quote, ["evacsim", *texts]))


def _for_windows(word: str) -> str:
    """Double quotes serve cmd.exe and PowerShell alike, and no name on Windows holds one."""
    if _PLAIN_ON_WINDOWS.fullmatch(word):
        return word
    # PowerShell expands these even there. Unlike cmd.exe, it does not set PROMPT.
    if re.search("[$`]", word) and "PROMPT" not in os.environ:
        return "'" + word.replace("'", "''") + "'"
    return f'"{word}"'
