"""Draw a design fire for a run, and compute each different one once."""

from collections.abc import Callable
from typing import Annotated, Any

import numpy as np
import shapely
from pydantic import Field

from evacsim.files.schema import Point, one_of
from evacsim.hazards.fire.quantities import LIMITS
from evacsim.hazards.fire.source import DrawnFire, FireContext
from evacsim.hazards.models.rooms.door_states import StateSpec
from evacsim.hazards.models.smoke.case import Fire, SmokeCase
from evacsim.hazards.models.smoke.cfast_run import run_cfast
from evacsim.hazards.models.smoke.field import Flames, Locator, SmokeField
from evacsim.hazards.models.smoke.fire_schema import BurningSpec
from evacsim.hazards.models.smoke.heat_release import design_curve, fuel_of
from evacsim.hazards.models.smoke.network import Network
from evacsim.hazards.models.smoke.schema import NetworkSpec
from evacsim.hazards.models.smoke.solver import solve
from evacsim.ship.selection import SpaceFilter
from evacsim.ship.ship import Ship

# Sizes a fire that states no area. Engineering judgement.
POWER_KW_M2 = 500.0
CACHE_BYTES = 200 * 10**6
# A fire whose centre is this close to a wall draws in no air from that side. Engineering judgement.
AGAINST_WALL_M = 0.25
# Of a circle of 1 m round a fire that close, one wall leaves more than this share and a corner less.
CORNER_SHARE = 0.45


class DesignFireSpec(BurningSpec, NetworkSpec):
    """A design fire: where it is, how it burns, the ship round it, and the engine that computes it."""

    space: SpaceFilter
    at: Point | None = None
    door: StateSpec | None = None
    ambient_c: Annotated[float, Field(ge=-30, le=50)] = 20.0
    oxygen_limit: Annotated[float, Field(ge=0, le=0.2)] = 0.15
    engine: Annotated[str, one_of(("builtin", "cfast"))] = "builtin"
    time_limit: Annotated[float, Field(gt=0, le=1e6)] = 300.0


class DesignFire:
    """A fire source that draws each run's fire from a design, and computes its smoke."""

    def __init__(
        self,
        spec: DesignFireSpec,
        context: FireContext,
        network: Network,
        spaces: list[int],
        table: np.ndarray | None,
    ) -> None:
        self.spec, self.network, self.spaces, self.table = spec, network, spaces, table
        # Not the context itself, whose functions may not survive the trip to a worker.
        self.ship, self.duration_s, self._place = context.ship, context.max_time_s, context.locate("engine")
        figures = spec.distributions().items()
        self.varying = [
            name for name, each in figures if not each.uniform or each.uniform[0] < each.uniform[1]
        ]
        self._locator = Locator(self.ship, network.plan)
        self._cache: dict[tuple[float, ...], SmokeField] = {}

    def __getstate__(self) -> dict[str, Any]:
        """A fire that is the same in every run is computed before it is sent to the workers."""
        if len(self.spaces) == 1 and not self.varying:
            self.field(self.spaces[0])
        return self.__dict__

    def draw(self, uniform: Callable[[str], float]) -> DrawnFire:
        figures, space = self.figures(uniform), self.spaces[0]
        parameters: dict[str, float | str] = {name: figures[name] for name in self.varying}
        if len(self.spaces) > 1:
            space = self.spaces[min(int(uniform("fire_space") * len(self.spaces)), len(self.spaces) - 1)]
            parameters = {"fire_space": self.ship.layout.spaces[space].id, **parameters}
        return DrawnFire(self.field(space, figures), parameters)

    def field(self, space: int, figures: dict[str, float] | None = None) -> SmokeField:
        figures = figures or self.figures()
        key = (space, *figures.values())
        field = self._cache.pop(key, None) or self._compute(space, figures)
        self._cache[key] = field
        while len(self._cache) > 1 and sum(each.smoke.nbytes for each in self._cache.values()) > CACHE_BYTES:
            del self._cache[next(iter(self._cache))]
        return field

    def figures(self, uniform: Callable[[str], float] = lambda name: 0.5) -> dict[str, float]:
        """By default, the medians."""
        return {
            name: float(each.quantile(np.array(uniform(name) if name in self.varying else 0.0)))
            for name, each in self.spec.distributions().items()
        }

    def case(self, space: int, figures: dict[str, float] | None = None) -> SmokeCase:
        figures = figures or self.figures()
        spec, network, seat = self.spec, self.network, self._seat(space)
        room = network.plan.nearest(space, seat)
        times_s, power_kw = design_curve(spec, self.table, figures).T
        base_m2 = np.full(len(times_s), spec.area) if spec.area else power_kw / POWER_KW_M2
        base_m2 = np.minimum(base_m2, network.rooms[room].area_m2)
        images = images_of(seat, space, network, self.ship)
        fire = Fire(room, times_s, power_kw, base_m2, spec.elevation, images, fuel_of(spec, figures))
        vents = network.vents_with(space, spec.door)
        return SmokeCase(
            network.rooms, vents, network.fans, fire, spec.ambient_c, spec.oxygen_limit, self.duration_s
        )

    def _seat(self, space: int) -> shapely.Point:
        return shapely.Point(self.spec.at) if self.spec.at else middle_of(self.network.plan.outlines[space])

    def _compute(self, space: int, figures: dict[str, float]) -> SmokeField:
        spec, case = self.spec, self.case(space, figures)
        try:
            smoke = run_cfast(case, spec.time_limit, self._place) if spec.engine == "cfast" else solve(case)
            if (hottest_c := smoke.history.upper["temperature_c"].max()) > LIMITS["temperature_c"][1]:
                raise ArithmeticError(f"the smoke reached {hottest_c:.0f} C, which no fire does")
        except ArithmeticError as error:
            raise self._place.error(
                f"with the fire in '{self.ship.layout.spaces[space].id}', {error}",
                "Check the sizes of the fire, the fans and the openings against those of their spaces.",
            ) from None
        seen_from = np.isin(np.arange(len(self.ship.layout.spaces)), self.network.open_plan(space))
        seat = self._seat(space)
        return SmokeField(
            smoke,
            self._locator,
            Flames(space, seat.x, seat.y, spec.radiative_fraction, seen_from),
            spec.ambient_c,
        )


def middle_of(outline: shapely.Polygon) -> shapely.Point:
    centre = outline.centroid
    return centre if outline.buffer(-AGAINST_WALL_M).contains(centre) else shapely.point_on_surface(outline)


def images_of(point: shapely.Point, space: int, network: Network, ship: Ship) -> int:
    """The fire and its mirror images in the walls that it touches: 1, 2 or 4."""
    outline = network.plan.outlines[space]
    doors = [portal.line for portal in ship.portals if space in (portal.left, portal.right)]
    walls = outline.boundary.difference(shapely.MultiLineString(doors).buffer(0.05, cap_style="flat"))
    if not walls.distance(point) <= AGAINST_WALL_M:
        return 1
    around = point.buffer(1.0)
    free_m2 = shapely.area(
        shapely.intersection([network.plan.outlines[s] for s in network.open_plan(space)], around)
    )
    return 4 if np.sum(free_m2) < CORNER_SHARE * around.area else 2
