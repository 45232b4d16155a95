import io

import numpy as np
import pytest
from support import ROOT

from evacsim.ship.reading.reader import read_layout
from evacsim.viz.plots.decks import draw_decks

SMALL_FERRY = ROOT / "layouts" / "small_ferry.yaml"


def drawn(axes, gid):
    return [path for item in axes.collections if item.get_gid() == gid for path in item.get_paths()]


def render(figure):
    figure.savefig(io.BytesIO(), format="png", dpi=30)


def test_decks_are_stacked_top_first_with_their_contents():
    figure = draw_decks(read_layout(SMALL_FERRY))
    boat, main = figure.axes
    assert boat.get_title("left").startswith("boat")
    assert boat.get_position().y0 > main.get_position().y1
    assert (len(drawn(main, "cabin")), len(drawn(main, "obstacles")), len(drawn(boat, "cabin"))) == (12, 6, 0)
    assert drawn(main, "treads")
    assert {"station (80)", "boat_p (40)", "boat_s (40)"} <= {text.get_text() for text in boat.texts}


@pytest.mark.parametrize("rect", [[0, 0, 8, 5], [0, 0, 1, 300], [5e5, 6e6, 5e5 + 900, 6e6 + 2]])
def test_any_plan_is_drawn_to_one_scale_on_a_sheet_of_sensible_size(layout_of, rect):
    figure = draw_decks(layout_of(f"spaces: [{{id: a, deck: low, rect: {rect}}}]"))
    render(figure)
    scales = [np.diff(axes.transData.transform([[0, 0], [1, 1]]), axis=0)[0] for axes in figure.axes]
    assert np.array(scales) == pytest.approx(scales[0][0])
    assert max(figure.get_size_inches()) < 30


def test_a_layout_with_faults_is_drawn_with_them_hatched(layout_of):
    layout = layout_of("""
        spaces: [{id: a, deck: top, rect: [0, 0, 4, 4], repeat: {count: 3, step: [3, 0]}}]
        doors: [{id: adrift, deck: low, kind: exit, line: [[20, 0], [20, 1]]}]
    """)
    figure = draw_decks(layout, faulty={"a_2"})
    render(figure)
    assert [tuple(path.get_extents().intervalx) for path in drawn(figure.axes[0], "faults")] == [(3, 7)]


def test_dollar_signs_stay_text(layout_of):
    name = r"$\nosuchcommand$"
    head = f"format: 1\nname: {name}\ndecks: [{{id: {name}, z: 0}}]\n"
    body = f"spaces: [{{id: {name}, deck: {name}, zone: {name}, rect: [0, 0, 8, 5]}}]"
    figure = draw_decks(layout_of(body, head))
    render(figure)
    assert [text.get_text() for text in figure.axes[0].texts] == [name, name]
