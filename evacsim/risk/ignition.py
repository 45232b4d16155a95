"""How often a fire starts in each space."""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from evacsim.risk.checks import adding_to_one, look_up, not_negative, positive, require_columns

# Per ship-year on cruise ships (Risk-Based Ship Design, 2.1.4).
FIRE_FREQUENCY = 1.2e-2
# The shares are the book's Table 2.7, with its two classes of machinery space taken together.
# Which kinds of space make up each class is engineering judgement.
SHARES = {
    ("cabin", "corridor", "public", "assembly", "stair"): 0.14,
    "machinery": 0.54 + 0.10,
    "vehicle": 0.08,
    "service": 0.12,
    "open": 0.02,
}


def ignition_rates(
    spaces: pd.DataFrame, frequency: float = FIRE_FREQUENCY, shares: Mapping[Any, float] | None = None
) -> dict[str, float]:
    """Fires per m2 and year for each kind of space, from the ship's `frequency` and where fires start.

    `shares` maps a kind, or a tuple of kinds, to its share, which is spread over that floor area. The share
    of kinds that `spaces` lacks is left out with a warning: an engine room that is not drawn does not make
    cabins burn more often.

    >>> spaces = pd.DataFrame({"kind": ["cabin", "machinery"], "area_m2": [1000, 200]})
    >>> rates = risk.ignition_rates(spaces, frequency=0.01, shares={"cabin": 0.2, "machinery": 0.8})
    >>> round(rates["machinery"], 8)  # 0.01 x 0.8 / 200
    4e-05
    """
    require_columns(spaces, "spaces", "kind", "area_m2")
    areas_m2, total = positive(spaces["area_m2"], "area_m2"), not_negative(frequency, "frequency")
    named: Mapping[Any, float] = SHARES if shares is None else shares
    classes = [key if isinstance(key, tuple) else (key,) for key in named]
    class_of = {kind: index for index, kinds in enumerate(classes) for kind in kinds}
    if len(class_of) < sum(map(len, classes)):
        raise ValueError("A kind of space may have only one share.")
    parts = adding_to_one(list(named.values()), "shares")
    rows = np.array([look_up(kind, class_of, "share for the kind") for kind in spaces["kind"]], dtype=int)
    floors_m2 = np.bincount(rows, areas_m2, len(classes))
    if absent := [kind for kind, index in class_of.items() if parts[index] and not floors_m2[index]]:
        warnings.warn(
            f"{100 * parts[floors_m2 == 0].sum():.3g} % of the fires are left out, because no space is of"
            f" the kind {' or '.join(absent)}.",
            stacklevel=2,
        )
    return {
        kind: float(total * parts[i] / floors_m2[i]) for kind, i in zip(spaces["kind"], rows, strict=True)
    }


def ignition_frequencies(spaces: pd.DataFrame, rates: Mapping[str, float]) -> pd.DataFrame:
    """The spaces with a `frequency` of fires a year: the rate per m2 for the `kind`, times `area_m2`.

    Risk-Based Ship Design, eq. 2.17.

    >>> spaces = pd.DataFrame({"space": ["galley", "pantry"], "kind": "service", "area_m2": [60, 20]})
    >>> risk.ignition_frequencies(spaces, {"service": 1e-5})["frequency"].round(6).tolist()  # 1e-5 x area
    [0.0006, 0.0002]
    """
    require_columns(spaces, "spaces", "space", "kind", "area_m2")
    per_m2 = not_negative([look_up(kind, rates, "rate for the kind") for kind in spaces["kind"]], "rates")
    return spaces.assign(frequency=per_m2 * positive(spaces["area_m2"], "area_m2"))
