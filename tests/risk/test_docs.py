import re

import pytest
from support import ROOT

from evacsim import risk

DOCS = ROOT / "docs"
OVERVIEW = (DOCS / "risk.md").read_text(encoding="utf-8")
PAGES = ["risk.md", *re.findall(r"^\| \[.*?\]\((risk-.*?\.md)\) \| `", OVERVIEW, re.MULTILINE)]


@pytest.mark.parametrize("page", PAGES)
def test_the_examples_run(page, capsys):
    examples = re.findall(r"```python\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL)
    assert examples
    for example in examples:
        exec(compile(example, page, "exec"), {})
    assert not re.search(r"\bnan\b", capsys.readouterr().out)


def test_every_public_name_is_listed():
    assert [name for name in risk.__all__ if f"`{name}`" not in OVERVIEW] == []
