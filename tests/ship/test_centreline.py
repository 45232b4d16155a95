import pytest
from support import CORRIDOR, load, moved

import evacsim
from evacsim.verification.setup_folder import people


@pytest.mark.parametrize(
    ("y_m", "heel", "warns"), [(130, 10, True), (-130, 10, True), (130, 0, False), (0, 10, False)]
)
def test_heel_on_a_plan_that_lies_to_one_side(tmp_path, y_m, heel, warns):
    layout, hazards = moved(CORRIDOR, shift=(0, y_m)), {"attitude": {"heel": heel}}
    scenario = load(tmp_path, layout, [people("corridor", count=1)], hazards=hazards)
    assert any("centreline" in warning for warning in scenario.warnings) == warns


def test_an_import_says_so_too(tmp_path):
    (tmp_path / "deck.wkt").write_text("POLYGON ((0 130, 30 130, 30 138, 0 138, 0 130))")
    report = evacsim.import_drawing(tmp_path / "deck.wkt", out=tmp_path / "deck.yaml", units="m", draw=False)
    assert any("from y = 130 to 138 m" in line for line in report.assumed)
