"""Heat between the layers and the linings. Each layer has one lining: the walls beside it and a deck."""

import math

import numpy as np

from evacsim.hazards.models.smoke.case import OXYGEN_HEAT_KJ_KG
from evacsim.hazards.models.smoke.kernels.compiler import compiled
from evacsim.hazards.models.smoke.kernels.tables import (
    BULK_PER_M3,
    CP,
    GRAVITY,
    MOST_PER_STEP,
    STEFAN_BOLTZMANN,
    THIN,
    WALL_NODES,
    Record,
    World,
)

LINING_EMISSIVITY = 0.9
RADIATION = LINING_EMISSIVITY * STEFAN_BOLTZMANN
# Turbulent free convection, kW/(m2 K^(4/3)): between the usual 1.31 W for a wall and 1.52 W for a deck.
CONVECTION = 1.4e-3
# Half the friction factor of 0.03 that Alpert gives for a ceiling jet, by the Reynolds analogy.
STANTON = 0.015
# Soot absorbs 1,200 f T per metre at volume fraction f. This is that law for each kg/m3, at 1,800 kg/m3.
SOOT_ABSORPTION = 1200 / 1800
# Moles of carbon dioxide and water for each of oxygen used, and their emissivity over 1 atm m. It falls as
# the root of that path. Engineering judgement.
PRODUCTS_PER_OXYGEN, PRODUCTS_EMISSIVITY = 1.5, 0.45
# A room whose gas and linings are all this close to ambient exchanges no heat.
QUIET_K = 0.1
TEMPERATURE, CAPACITY, CONDUCTANCE, SCRATCH = range(4)


@compiled
def _emissivity(fire: Record, layer: Record, path_m: float) -> float:
    soot = fire.soot * layer.burnt_share + (fire.starved_soot - fire.soot) * layer.starved_share
    products = PRODUCTS_PER_OXYGEN * max(layer.burnt_share, 0.0) * fire.heat_kj_kg / OXYGEN_HEAT_KJ_KG
    of_gases = min(PRODUCTS_EMISSIVITY * math.sqrt(products * path_m), PRODUCTS_EMISSIVITY)
    return 1 - (1 - of_gases) * math.exp(-SOOT_ABSORPTION * soot * BULK_PER_M3 * path_m)


@compiled
def _radiant(first_k: float, second_k: float) -> float:
    """Grey radiation as a conductance, kW/(m2 K)."""
    return RADIATION * (first_k**2 + second_k**2) * (first_k + second_k)


@compiled
def _convective(first_k: float, second_k: float) -> float:
    return CONVECTION * np.cbrt(abs(first_k - second_k))


@compiled
def _swept(room: Record, smoke_k: float, clear_k: float) -> float:
    """Forced convection, kW/(m2 K), by smoke that crosses the ceiling at the speed of a gravity current."""
    width_m = math.sqrt(room.area)
    if room.wall_length > 2 * width_m:
        width_m = 2 * room.area / room.wall_length
    lift = GRAVITY * max(1 - clear_k / smoke_k, 0.0)
    return STANTON * CP * BULK_PER_M3 / smoke_k * np.cbrt(lift * room.current / (BULK_PER_M3 * width_m))


@compiled
def _allowed(layer: Record, conductance: float, is_thin: bool, step_s: float) -> float:
    """The share of its loss that a layer bears. A thin one is spared; any other shortens the step instead."""
    rate = conductance / (CP * layer.mass)
    if is_thin:
        return min(1.0, MOST_PER_STEP / max(rate * step_s, 1e-12))
    layer.cooling_rate = rate
    return 1.0


@compiled
def _flame_radiation(world: World, emissivity: float) -> tuple[float, float, float]:
    """What the floor's lining, the ceiling's and the upper layer take of a point source in the flames."""
    fire = world.fire[0]
    room, radiated_kw = world.rooms[fire.room], fire.power_kw * fire.radiative
    under_m = room.interface - min(fire.elevation + fire.flame_m / 3, (fire.elevation + room.height) / 2)
    upward_kw = radiated_kw * (1 - under_m / math.sqrt(under_m**2 + room.area / math.pi)) / 2
    return radiated_kw - upward_kw, upward_kw * (1 - emissivity), upward_kw * emissivity


@compiled
def _exchange(world: World, index: int) -> None:
    room, lower, upper = world.rooms[index], world.layers[2 * index], world.layers[2 * index + 1]
    floor_k, ceiling_k = world.walls[2 * index, 0, TEMPERATURE], world.walls[2 * index + 1, 0, TEMPERATURE]
    depth_m, step_s = room.height - room.interface, world.clock[0].step
    floor_m2, ceiling_m2 = (
        room.area + room.wall_length * room.interface,
        room.area + room.wall_length * depth_m,
    )
    emissivity = _emissivity(world.fire[0], upper, 3.6 * room.area * depth_m / (room.area + ceiling_m2))
    smoke_k = upper.temperature
    free = _convective(smoke_k, ceiling_k)
    upward = ceiling_m2 * (free + emissivity * _radiant(smoke_k, ceiling_k))
    upward += room.area * max(_swept(room, smoke_k, lower.temperature) - free, 0.0)
    downward = room.area * emissivity * _radiant(smoke_k, floor_k)
    allowed = _allowed(upper, upward + downward, depth_m < THIN * room.height, step_s)
    to_ceiling, to_floor = allowed * upward * (smoke_k - ceiling_k), allowed * downward * (smoke_k - floor_k)
    washing = floor_m2 * _convective(lower.temperature, floor_k)
    from_lower = washing * (lower.temperature - floor_k)
    from_lower *= _allowed(lower, washing, room.interface < THIN * room.height, step_s)
    across = room.area * (1 - emissivity) * _radiant(ceiling_k, floor_k) * (ceiling_k - floor_k)
    on_floor, on_ceiling, in_smoke = 0.0, 0.0, 0.0
    if index == world.fire[0].room:
        on_floor, on_ceiling, in_smoke = _flame_radiation(world, emissivity)
    upper.heat_kw += in_smoke - to_ceiling - to_floor
    lower.heat_kw -= from_lower
    upper.wall_flux = (to_ceiling - across + on_ceiling) / ceiling_m2
    lower.wall_flux = (to_floor + from_lower + across + on_floor) / floor_m2


@compiled
def exchange_heat(world: World) -> None:
    ambient_k = world.clock[0].ambient
    for index in range(len(world.rooms) - 1):
        departure_k = 0.0
        for layer in (2 * index, 2 * index + 1):
            departure_k = max(departure_k, abs(world.layers[layer].temperature - ambient_k))
            departure_k = max(departure_k, abs(world.walls[layer, 0, TEMPERATURE] - ambient_k))
        if departure_k > QUIET_K or index == world.fire[0].room:
            _exchange(world, index)


@compiled
def _conduct(world: World, lining: int) -> None:
    """One implicit step through the lining's thickness. Its far side faces air at ambient."""
    nodes, clock = world.walls, world.clock[0]
    back_k, face_k = nodes[lining, WALL_NODES - 1, TEMPERATURE], nodes[lining, 0, TEMPERATURE]
    nodes[lining, WALL_NODES - 1, CONDUCTANCE] = _convective(back_k, clock.ambient) + _radiant(
        back_k, clock.ambient
    )
    # The flux falls as the face warms. Without that term, a face of little heat capacity would overshoot.
    damping = _radiant(face_k, face_k) + _convective(face_k, world.layers[lining].temperature)
    carried, lag = world.layers[lining].wall_flux + damping * face_k, damping
    for node in range(WALL_NODES):
        inertia, onward = nodes[lining, node, CAPACITY] / clock.step, nodes[lining, node, CONDUCTANCE]
        per_total = 1 / (inertia + lag + onward)
        nodes[lining, node, TEMPERATURE] = (inertia * nodes[lining, node, TEMPERATURE] + carried) * per_total
        nodes[lining, node, SCRATCH] = onward * per_total
        carried, lag = onward * nodes[lining, node, TEMPERATURE], onward * (1 - onward * per_total)
    beyond_k = clock.ambient
    for node in range(WALL_NODES - 1, -1, -1):
        nodes[lining, node, TEMPERATURE] += nodes[lining, node, SCRATCH] * beyond_k
        beyond_k = nodes[lining, node, TEMPERATURE]


@compiled
def warm_linings(world: World) -> None:
    clock = world.clock[0]
    for index in range(len(world.layers) - 2):
        room, flux = world.rooms[index // 2], world.layers[index].wall_flux
        if flux != 0:
            beside_m = room.height - room.interface if index % 2 else room.interface
            clock.lost_kj += flux * (room.area + room.wall_length * beside_m) * clock.step
            _conduct(world, index)
