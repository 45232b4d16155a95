"""What can be told of a sheet before its scale is known."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import shapely
from scipy.cluster.hierarchy import DisjointSet

from evacsim.drawings.items import Item
from evacsim.drawings.notes import Section
from evacsim.drawings.recognising.decks.views.axes import figures_and_axes
from evacsim.drawings.recognising.decks.views.figures import Figure, cell_size, joined_by
from evacsim.drawings.recognising.decks.views.frames import frame_of
from evacsim.drawings.recognising.decks.views.strays import is_near
from evacsim.drawings.recognising.decks.views.strokes import Strokes
from evacsim.drawings.recognising.layers.roles import FLOOR_ROLES

# All engineering judgement. Parts of one plan are a wall apart, or a passage if they are not each closed.
WALL_M, PASSAGE_M = 0.6, 2.5
SMALLEST_PART_M = 1.2
_CLOSED_SHARE, _PEER_SHARE = 0.7, 0.05
_DEEPEST_FRAMES, _MOST_FRAMES = 3, 40
# These may lie anywhere, and go with the nearest plan.
FREE_ROLES = ("zones", "craft")


class Remark(NamedTuple):
    """A note about a place in the drawing's own coordinates."""

    section: Section
    text: str
    shape: shapely.Geometry


@dataclass
class Survey:
    """A sheet's figures and axes, once its frames are taken away."""

    strokes: Strokes
    texts: list[Item]
    figures: list[Figure] = field(default_factory=list)
    axes: np.ndarray = field(default_factory=lambda: np.zeros(0, dtype=int))
    frame_pieces: list[np.ndarray] = field(default_factory=list)
    title_blocks: list[Figure] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)

    @classmethod
    def of(cls, items: list[Item], texts: list[Item], core: np.ndarray) -> "Survey":
        """`texts` are all that the sheet shows, on ignored layers too."""
        strokes = Strokes.of(items)
        is_far = np.isin(strokes.owner, strokes.owner[~is_near(np.sort(strokes.ends, axis=1), core)])
        survey = cls(strokes := strokes.only(~strokes.in_role(*FREE_ROLES) & ~is_far), texts)
        pieces, cell = np.arange(len(strokes.ends)), cell_size(strokes)
        for depth in range(_DEEPEST_FRAMES + 1):
            survey.figures, survey.axes = figures_and_axes(strokes, pieces, cell)
            if depth == _DEEPEST_FRAMES or not survey._take_frames(cell, sure_only=depth > 0):
                break
            pieces = np.setdiff1d(pieces, np.concatenate(survey.frame_pieces))
        return survey

    @property
    def drawn(self) -> Strokes:
        """All but the frames."""
        if not self.frame_pieces:
            return self.strokes
        return self.strokes.only(
            ~np.isin(np.arange(len(self.strokes.ends)), np.concatenate(self.frame_pieces))
        )

    def _take_frames(self, cell: float, *, sure_only: bool) -> bool:
        """What stands inside a frame is a plan, unless it is plainly a frame too."""
        count = len(self.frame_pieces)
        for figure in self.figures[:_MOST_FRAMES]:
            if figure.area < _PEER_SHARE * self.figures[0].area:
                break
            frame = frame_of(figure, self.strokes, self.texts, cell)
            if frame is None or (sure_only and not frame.is_sure):
                continue
            if frame.is_sure:
                section, text = "left_out", "frames of a sheet, with their title blocks"
            elif frame.is_likely:
                section = "problems"
                text = (
                    "a rectangle with no door, round the plan, is left out as the sheet's frame; "
                    "if it is a wall, give the deck a `window` round it in a mapping"
                )
            else:
                section = "problems"
                text = (
                    "a rectangle with no door, round the plan, is taken for a wall; "
                    "if it is the sheet's frame, give the deck a `window` inside it in a mapping"
                )
            self.remarks.append(Remark(section, text, frame.outline.exterior))  # type: ignore[arg-type]
            if frame.is_likely:
                self.frame_pieces.append(frame.pieces)
                self.title_blocks += [block for block in frame.blocks if block.area]
        return len(self.frame_pieces) > count

    def views(self, figures: list[Figure], scale: float, gap_m: float) -> list[Figure]:
        """The figures joined to those near them, the largest first. Small marks join nothing."""
        is_wall = self.strokes.in_role(*FLOOR_ROLES)
        parts = [
            each
            for each in figures
            if each.length * scale >= SMALLEST_PART_M and (each.area or is_wall[each.pieces].all())
        ]
        if not parts:
            return []
        hulls = np.array([each.hull for each in parts], dtype=object)
        pairs = shapely.STRtree(hulls).query(hulls, "dwithin", gap_m / scale)
        pairs = pairs[:, pairs[0] < pairs[1]]
        gaps_m = shapely.distance(hulls[pairs[0]], hulls[pairs[1]]) * scale
        groups = DisjointSet(range(len(parts)))
        has_stairs = self.strokes.in_role("stairs", "towers")
        is_whole = [
            (each.enclosed > _CLOSED_SHARE * each.area or has_stairs[each.pieces].any())
            and each.area > _PEER_SHARE * parts[0].area
            and each.breadth * scale > PASSAGE_M
            for each in parts
        ]
        for index in np.argsort(gaps_m, kind="stable"):
            first, second = (groups[int(each)] for each in pairs[:, index])
            if gaps_m[index] <= WALL_M or not (is_whole[first] and is_whole[second]):
                groups.merge(first, second)
                is_whole[groups[first]] = is_whole[first] or is_whole[second]
        joined = joined_by(parts, [groups[index] for index in range(len(parts))])
        return sorted(joined, key=lambda view: -view.area)
