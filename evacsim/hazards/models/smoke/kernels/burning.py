"""The fire: how much of it the oxygen allows, and the air that its plume lifts."""

import math

from evacsim.hazards.models.smoke.case import AIR_OXYGEN, OXYGEN_HEAT_KJ_KG
from evacsim.hazards.models.smoke.kernels.compiler import compiled
from evacsim.hazards.models.smoke.kernels.plumes import heskestad_flame_m, heskestad_plume, ramp
from evacsim.hazards.models.smoke.kernels.tables import BULK_PER_M3, CP, GRAVITY, MOST_PER_STEP, Record, World

# Burning fades out over this much oxygen above the limit, as a mass fraction. Engineering judgement.
FADING = 0.03
# Yields pass to the starved ones as the upper layer's oxygen falls from this share of the air's to none.
STARVING_BELOW = 0.5
# A draught tilts a plume, which then draws in more air (Quintiere, Rinkinen and Jones 1981). The
# coefficient is fitted to the Steckler tests; the bound and the lag are engineering judgement.
DRAUGHT_COEFFICIENT = 5.0
MOST_DRAUGHT_GAIN = 3.0
DRAUGHT_LAG_S = 10.0


@compiled
def _demand(world: World, time_s: float) -> tuple[float, float]:
    """The power that the design curve asks for, and the diameter of the burning area."""
    curve, first, last = world.curve, 0, len(world.curve) - 1
    while last - first > 1:
        middle = (first + last) // 2
        first, last = (middle, last) if curve[middle, 0] <= time_s else (first, middle)
    share = ramp(time_s, curve[first, 0], curve[last, 0])
    power_kw = curve[first, 1] + share * (curve[last, 1] - curve[first, 1])
    area_m2 = curve[first, 2] + share * (curve[last, 2] - curve[first, 2])
    return power_kw, 2 * math.sqrt(area_m2 / math.pi)


@compiled
def _oxygen(fire: Record, layer: Record) -> float:
    return AIR_OXYGEN - layer.burnt_share * (AIR_OXYGEN + fire.heat_kj_kg / OXYGEN_HEAT_KJ_KG)


@compiled
def _lifted(fire: Record, power_kw: float, diameter_m: float, height_m: float) -> float:
    """By a wall or in a corner, the fire has its share of the plume that it makes with its mirror images."""
    whole_kw, whole_m = power_kw * fire.images, diameter_m * math.sqrt(fire.images)
    flow = heskestad_plume(whole_kw, whole_kw * (1 - fire.radiative), whole_m, height_m - fire.elevation)
    return fire.gain * flow / fire.images


@compiled
def _draught_gain(world: World, power_kw: float) -> float:
    """By the speed at which inflow stirs the room, over that of the plume. Walls give shelter."""
    fire = world.fire[0]
    room = world.rooms[fire.room]
    stirring = math.sqrt(fire.draught * world.clock[0].ambient / (BULK_PER_M3 * room.area))
    rising = (GRAVITY * max(power_kw, 1e-3) / (BULK_PER_M3 * CP * room.height)) ** (1 / 3)
    return min(1 + DRAUGHT_COEFFICIENT * stirring / (rising * fire.images), MOST_DRAUGHT_GAIN)


@compiled
def _supported_kw(fire: Record, layer: Record, flow: float, step_s: float) -> float:
    oxygen = _oxygen(fire, layer)
    flow = min(flow, MOST_PER_STEP * layer.mass / step_s)
    return flow * oxygen * ramp(oxygen, fire.oxygen_limit, fire.oxygen_limit + FADING) * OXYGEN_HEAT_KJ_KG


@compiled
def burn(world: World) -> None:
    fire, clock = world.fire[0], world.clock[0]
    room, lower, upper = world.rooms[fire.room], world.layers[2 * fire.room], world.layers[2 * fire.room + 1]
    wanted_kw, diameter_m = _demand(world, clock.time + clock.step / 2)
    fire.gain, fire.thrust = _draught_gain(world, wanted_kw), 0.0
    below = _lifted(fire, wanted_kw, diameter_m, room.interface)
    above = _lifted(fire, wanted_kw, diameter_m, room.height) - below
    # Flames in the upper layer cannot take it below the limit within a step.
    spare_kg = MOST_PER_STEP * upper.mass * max(_oxygen(fire, upper) - fire.oxygen_limit, 0.0)
    in_smoke_kw = min(
        _supported_kw(fire, upper, above, clock.step), spare_kg * OXYGEN_HEAT_KJ_KG / clock.step
    )
    in_air_kw = min(wanted_kw, _supported_kw(fire, lower, below, clock.step))
    fire.power_kw = min(wanted_kw, in_air_kw + in_smoke_kw)
    fire.flame_m = heskestad_flame_m(fire.power_kw, diameter_m)
    fire.starved_share = 1 - ramp(_oxygen(fire, upper), 0.0, STARVING_BELOW * AIR_OXYGEN)
    convected_kw = fire.power_kw * (1 - fire.radiative)
    # A plume that is cooler than the upper layer cannot enter it.
    entering = convected_kw / (CP * max(upper.temperature - lower.temperature, 1e-3))
    flow = min(_lifted(fire, fire.power_kw, diameter_m, room.interface), entering)
    if in_air_kw > 0:  # The air that burns rises in any case.
        flow = max(flow, in_air_kw / (OXYGEN_HEAT_KJ_KG * _oxygen(fire, lower)))
    lower.crossing += flow * lower.temperature
    upper.heat_kw += convected_kw
    room.source += fire.power_kw / fire.heat_kj_kg * clock.ambient


@compiled
def add_products(world: World) -> None:
    fire, clock = world.fire[0], world.clock[0]
    upper, fuel_kg = world.layers[2 * fire.room + 1], fire.power_kw * clock.step / fire.heat_kj_kg
    upper.mass += fuel_kg
    upper.bulk += fuel_kg * clock.ambient
    upper.burnt += fuel_kg
    upper.starved += fuel_kg * fire.starved_share
    fire.draught += (fire.thrust - fire.draught) * min(clock.step / DRAUGHT_LAG_S, 1.0)
    clock.burnt_kg += fuel_kg
    clock.released_kj += fire.power_kw * clock.step
