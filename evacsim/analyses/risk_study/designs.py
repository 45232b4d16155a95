"""A study's scenarios as each of its designs changes them."""

from dataclasses import dataclass

from evacsim.analyses.risk_study.head_counts import count_aboard
from evacsim.analyses.risk_study.schema import CriteriaSpec, DesignSpec
from evacsim.files.document import Document
from evacsim.files.errors import InputError, Place
from evacsim.scenario.changes.applying import merged_document
from evacsim.scenario.loading import Scenario, build_scenario


@dataclass(frozen=True)
class Design:
    """One design of a study. `scenarios` are by the name of their file, and `aboard` by group."""

    name: str
    scenarios: dict[str, Scenario]
    aboard: dict[str, int]
    stated: frozenset[str]  # the groups whose number is that of the study's criteria


def build_design(
    spec: DesignSpec, given: dict[str, Scenario], criteria: CriteriaSpec, study: Document, place: Place
) -> Design:
    scenarios = {file: _changed(scenario, spec, file, study, place) for file, scenario in given.items()}
    aboard = count_aboard(scenarios.values(), criteria.aboard)
    stated = frozenset(group for group in aboard if aboard[group] == criteria.aboard.get(group))
    return Design(spec.name, scenarios, aboard, stated)


def _changed(scenario: Scenario, spec: DesignSpec, file: str, study: Document, place: Place) -> Scenario:
    if not spec.scenario and not spec.layout:
        return scenario
    try:
        return build_scenario(
            merged_document(scenario._document, spec.scenario, spec.layout, study), scenario
        )
    except InputError as error:
        first = error.problems[0]
        raise place.error(
            f"with the changes of '{spec.name}' to {file}, {first.cause}", first.remedy
        ) from None
