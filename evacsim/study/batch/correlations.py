"""How each figure of a hypercube goes with each sampled value."""

from typing import Any

import pandas as pd
from scipy import stats

from evacsim.study.batch.table import FIGURES

# Engineering judgement: below this, scipy's p-value is far from exact.
FEWEST_CASES = 8


def rank_correlations(table: pd.DataFrame, paths: list[str]) -> list[dict[str, Any]]:
    """Spearman's, over the cases that have the figure."""
    found = []
    for figure in FIGURES:
        cases = table[table[figure].notna()]
        for path in paths:
            if len(cases) >= FEWEST_CASES and cases[figure].nunique() > 1 and cases[path].nunique() > 1:
                rho, p_value = map(float, stats.spearmanr(cases[path].astype(float), cases[figure]))
                found.append(
                    {"figure": figure, "path": path, "rho": rho, "p_value": p_value, "cases": len(cases)}
                )
    return found
