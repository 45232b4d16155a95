"""ASET against RSET in each space, over the runs."""

import numpy as np
import pandas as pd

from evacsim.ensemble.statistics import centiles_along
from evacsim.hazards.fire.tenability import CRITERIA
from evacsim.ship.ship import Ship

_SPACES_AT_ONCE = 200


class Margins:
    """ASET less RSET in each space. Only RSET is kept run by run, since its centile needs every value."""

    def __init__(self, ship: Ship) -> None:
        # A stair's flights and landings are one row.
        self._row_of_surface, self._ids = pd.Series([surface.id for surface in ship.surfaces]).factorize()
        self._decks = {surface.id: ship.layout.spaces[surface.below].deck.id for surface in ship.surfaces}
        count = len(self._ids)
        self._first_s, self._coverage = np.full((2, count), np.inf)
        self._least_margin_s = np.full(count, np.nan)
        self._criterion, self._untenable, self._exceeded = np.zeros((3, count), int)
        self._rsets_s: list[np.ndarray] = []

    @property
    def runs(self) -> int:
        return len(self._rsets_s)

    def add(self, egress: pd.DataFrame) -> None:
        rows = egress.assign(row=self._row_of_surface).sort_values("aset_s", kind="stable").groupby("row")
        rules = {"aset_s": "min", "criterion": "first", "coverage": "mean", "rset_s": "max"}
        aset_s, criterion, coverage, rset_s = rows.agg(rules).to_numpy(np.float32).T.astype(float)
        is_sooner, is_lost = aset_s < self._first_s, np.isfinite(aset_s)
        self._criterion[is_sooner] = criterion[is_sooner]
        self._first_s = np.minimum(self._first_s, aset_s)  # NaN, for a space with no data, must stay NaN.
        self._coverage = np.minimum(self._coverage, coverage)
        margin_s = np.subtract(aset_s, rset_s, out=np.full(len(aset_s), np.nan), where=is_lost)
        self._least_margin_s = np.fmin(self._least_margin_s, margin_s)
        self._untenable += is_lost
        self._exceeded += rset_s > aset_s
        self._rsets_s.append(rset_s.astype(np.float32))

    def table(self) -> pd.DataFrame:
        """The least ASET of any run against the 95th centile of RSET. The margin compares run by run."""
        firsts = range(0, len(self._ids), _SPACES_AT_ONCE)
        table = pd.DataFrame(
            {
                "space": self._ids,
                "deck": self._ids.map(self._decks),
                "coverage": self._coverage,
                "aset_s": self._first_s,
                "criterion": np.where(
                    np.isfinite(self._first_s), np.array(CRITERIA)[self._criterion], "none"
                ),
                "untenable_share": self._untenable / self.runs,
                "rset_s": np.concatenate([self._centiles_s(first) for first in firsts]),
                "least_margin_s": self._least_margin_s,
                "exceeded_share": self._exceeded / self.runs,
            }
        )
        # With no fire data, a share of zero would read as a pass.
        table.loc[table["aset_s"].isna(), ["criterion", "untenable_share", "exceeded_share"]] = np.nan
        order = ["exceeded_share", "least_margin_s", "aset_s"]
        return table.sort_values(order, ascending=[False, True, True], ignore_index=True).round(3)

    def _centiles_s(self, first: int) -> np.ndarray:
        rset_s = np.array([run[first : first + _SPACES_AT_ONCE] for run in self._rsets_s], float)
        centile_s = centiles_along(np.nan_to_num(rset_s, nan=0, posinf=np.inf), 0.95, axis=0)
        return np.where(np.isnan(rset_s).all(axis=0), np.nan, centile_s)
