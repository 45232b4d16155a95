"""What the lines and texts round a row of treads say about it. Every limit is engineering judgement."""

import numpy as np
import shapely

from evacsim.drawings.geometry import tree_of
from evacsim.drawings.items import Item
from evacsim.drawings.recognising.stairs.treads.runs import NOSING_M, Run
from evacsim.drawings.vocabulary import has_word, role_of, space_kind_of

UP = "up|auf|aufwarts|monte|montee|sube|subir|puja|sobe|su|sale|op|omhoog|opp|upp|ylos"
DOWN = "dn|dwn|down|ab|abwarts|descend|descente|baja|bajar|baixa|desce|giu|scende|neer|omlaag|ned|ner|alas"
# A stair's label or arrow stands within this distance of it.
LABEL_REACH_M = 1.0
# Less than this between a wide flight and a line across it is a deep step, and no landing.
_NO_LANDING_M = 0.8
_MOST_TREADS, _WIDEST_M = 40, 6.0
_BARBS_M, _BARB_COSINES = (0.04, 0.5), (0.55, 0.99)


class Surroundings:
    """The straight strokes and the texts of one deck."""

    def __init__(self, strokes: np.ndarray, texts: list[Item]) -> None:
        self._strokes, self._lines = strokes, tree_of(shapely.linestrings(strokes))
        self._texts, self._places = texts, tree_of(text.geometry for text in texts)

    def is_pattern(self, run: Run) -> bool:
        """Tiles and gratings have lines both ways, a table has words in its rows, and hatching goes on."""
        if len(run.treads) > _MOST_TREADS or run.width_m > _WIDEST_M:
            return True
        cores = shapely.linestrings(run.treads + np.diff(run.treads, axis=1) * [[0.1], [-0.1]])
        crossed = np.bincount(self._lines.query(cores, "crosses")[1], minlength=1)
        lengthwise = self._strokes[np.flatnonzero(crossed >= max(3, 0.6 * len(cores)))]
        # An arrow may be drawn with two lines close together, and a wide stair has handrails.
        across = (run.treads[0, 1] - run.treads[0, 0]) / run.width_m
        lanes = len(np.unique((lengthwise.mean(axis=1) @ across / 0.15).round()))
        words = [self._texts[hit].text for hit in self._places.query(run.polygon, "contains")]
        has_words = sum(not word.strip().isdigit() for word in words) > max(2, len(cores) / 3)
        return has_words or (lanes >= 2 and run.width_m / (lanes + 1) < 0.65)

    def with_last_risers(self, run: Run) -> Run:
        """The first or last riser is often part of a longer line, such as the edge of the floor."""
        reach = max(1.3, min(_NO_LANDING_M, 0.4 * run.width_m) / np.median(run.goings_m))
        for _ in run.ends:
            last, step = run.treads[-1], run.treads[-1] - run.treads[-2]
            core = last + np.diff(last, axis=0) * [[0.1], [-0.1]]
            rays = shapely.linestrings(np.stack([core + 0.6 * step, core + reach * step], axis=1))
            across = set.intersection(*(set(self._lines.query(ray, "intersects")) for ray in rays))
            goings_m = [shapely.distance(shapely.points(core), self._lines.geometries[hit]) for hit in across]
            if goings_m:
                shares = min(goings_m, key=sum) / np.linalg.norm(step, axis=1)
                run = Run(np.concatenate([run.treads, [last + shares[:, None] * step]]))
            run = run.turned()
        return run

    def has_a_side(self, run: Run) -> bool:
        """A string or a wall runs along the treads' ends."""
        for ends in (run.treads[:, 0], run.treads[:, 1]):
            between = shapely.points((ends[:-1] + ends[1:]) / 2)
            reach_m = min(2 * NOSING_M, 0.4 * np.median(run.goings_m))
            if len(set(self._lines.query(between, "dwithin", reach_m)[0])) >= 0.7 * len(between):
                return True
        return False

    def is_labelled(self, run: Run) -> bool:
        near = (self._texts[hit].text for hit in self._places.query(run.polygon, "dwithin", LABEL_REACH_M))
        return any(
            has_word(text, f"{UP}|{DOWN}") or role_of(text) == "stairs" or space_kind_of(text) == "stair"
            for text in near
        )

    def arrow(self, run: Run) -> int:
        """1 if an arrowhead points from the first tread to the last, -1 if it points back, else 0."""
        strokes = self._strokes[self._lines.query(run.polygon, "dwithin", LABEL_REACH_M / 2)]
        lengths = np.linalg.norm(strokes[:, 1] - strokes[:, 0], axis=1)
        barbs = strokes[(lengths > _BARBS_M[0]) & (lengths < _BARBS_M[1])][:200]
        tails, tips = np.concatenate([barbs, barbs[:, ::-1]]).transpose(1, 0, 2)
        middles, votes = run.treads.mean(axis=1), 0
        meet = np.linalg.norm(tips[:, None] - tips, axis=2) < 0.01
        for one, other in zip(*np.nonzero(np.triu(meet, 1)), strict=True):
            step = np.linalg.norm(middles[:-1] - tips[one], axis=1).argmin()
            onward = (middles[step + 1] - middles[step]) / run.goings_m[step]
            first, second = (complex(*(tips[k] - tails[k])) / complex(*onward) for k in (one, other))
            is_mirrored = abs(first - second.conjugate()) < 0.25 * abs(first)
            if is_mirrored and _BARB_COSINES[0] < abs(first.real) / abs(first) < _BARB_COSINES[1]:
                votes += np.sign(first.real)
        return int(np.sign(votes))
