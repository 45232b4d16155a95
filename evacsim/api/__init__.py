"""The public API. `evacsim` exports it, and every command is a thin call into it."""

from evacsim.api.checking import check, spaces
from evacsim.api.drawings import export_layout, import_drawing
from evacsim.api.editing import edit_drawing
from evacsim.api.projects import init, list_examples
from evacsim.api.reporting import report
from evacsim.api.running import assess_risk, imo, run, verify
from evacsim.api.studies import batch, compare
from evacsim.api.viewing import view
from evacsim.files.errors import InputError
from evacsim.simulation.model import EvacuationModel
from evacsim.study.batch.folder import Batch
from evacsim.study.comparison.folder import Comparison
from evacsim.study.editors.json_schemas import json_schema
from evacsim.study.examples import example_path
from evacsim.study.imo.folder import ImoAnalysis
from evacsim.study.results import Results, load_results
from evacsim.study.safety.folder import RiskAssessment
from evacsim.study.scenario import Scenario, load_scenario
from evacsim.version import __version__

__all__ = [
    "Batch",
    "Comparison",
    "EvacuationModel",
    "ImoAnalysis",
    "InputError",
    "Results",
    "RiskAssessment",
    "Scenario",
    "__version__",
    "assess_risk",
    "batch",
    "check",
    "compare",
    "edit_drawing",
    "example_path",
    "export_layout",
    "imo",
    "import_drawing",
    "init",
    "json_schema",
    "list_examples",
    "load_results",
    "load_scenario",
    "report",
    "run",
    "spaces",
    "verify",
    "view",
]
