import nbformat
from nbclient import NotebookClient
from support import ROOT

# The area under an F-N curve is the PLL, and both an earlier alarm and knocking must lower it.
CHECKS = """
n, frequency = axes.lines[0].get_data()
assert abs(frequency[:-1].sum() / results.pll - 1) < 1e-6 and len(axes.lines) == 3
assert sweep[0].pll < results.pll < sweep[600].pll and 0 < knocked.pll < results.pll
assert not results.warnings
"""


def test_the_notebook_goes_from_a_ship_to_its_f_n_curve_and_writes_nothing(tmp_path):
    notebook = nbformat.read(ROOT / "docs" / "ship-to-f-n.ipynb", 4)
    notebook.cells.append(nbformat.v4.new_code_cell(CHECKS))
    NotebookClient(notebook, startup_timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output for output in outputs) == 2
    assert any("lives per ship-year" in output.get("text/html", "") for output in outputs)
    assert not list(tmp_path.iterdir())
