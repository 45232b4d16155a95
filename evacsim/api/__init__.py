"""The public API. `evacsim` exports it, and every command is a thin call into it."""

from evacsim.analyses.batch.folder import Batch
from evacsim.analyses.comparison.folder import Comparison
from evacsim.analyses.imo.folder import ImoAnalysis
from evacsim.analyses.risk_study.folder import RiskAssessment
from evacsim.api.drawings import edit_drawing, export_layout, import_drawing
from evacsim.api.projects import check, init, list_examples, load_scenario, spaces
from evacsim.api.reporting import report
from evacsim.api.results import Results, load_results
from evacsim.api.running import assess_risk, imo, run, verify
from evacsim.api.studies import batch, compare
from evacsim.api.viewing import view
from evacsim.files.errors import InputError
from evacsim.projects.examples import example_path
from evacsim.projects.json_schemas.generator import json_schema
from evacsim.scenario.loading import Scenario
from evacsim.simulation.model import EvacuationModel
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
