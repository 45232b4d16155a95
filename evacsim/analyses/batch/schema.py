"""What a batch file may say."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import Field

from evacsim.files.schema import AS_LIST, FileName, Format, Schema
from evacsim.scenario.schema import LARGEST_SEED, MOST_RUNS

MOST_CASES = 1000
MOST_PATHS = 20

Seed = Annotated[int, Field(ge=0, le=LARGEST_SEED)]
Paths = Annotated[str, Field(min_length=1, max_length=1000)]
Bound = Annotated[float, Field(ge=-1e15, le=1e15)]


class HypercubeSpec(Schema):
    """A Latin hypercube over ranges of values."""

    cases: Annotated[int, Field(ge=2, le=MOST_CASES)] = Field(description="The number of points.")
    seed: Seed = Field(1, description="The seed that chooses the points.")
    ranges: Annotated[dict[Paths, tuple[Bound, Bound]], Field(min_length=1, max_length=MOST_PATHS)] = Field(
        description="[lowest, highest] for each path."
    )


class BatchSpec(Schema):
    """A whole batch file."""

    format: Format
    name: str = Field("", description="The batch's name in reports.")
    scenarios: Annotated[list[FileName], Field(min_length=1, max_length=MOST_CASES), AS_LIST] = Field(
        description="One scenario file or several, relative to this file."
    )
    seed: Seed | None = None
    runs: Annotated[int, Field(ge=1, le=MOST_RUNS)] | None = Field(
        None, description="The number of runs in each case. By default, its scenario's."
    )
    grid: dict[Paths, Annotated[list[Any], Field(min_length=1)]] = Field(
        default_factory=dict,
        max_length=MOST_PATHS,
        description="Values for each path, such as hazards.attitude.heel. Every combination is run.",
    )
    hypercube: HypercubeSpec | None = Field(None, description="A Latin hypercube over ranges of values.")


def is_batch(data: Mapping[str, Any]) -> bool:
    keys = data.keys()
    return bool(keys & {"scenarios", "grid", "hypercube"}) and not keys & {"population", "decks", "hazards"}
