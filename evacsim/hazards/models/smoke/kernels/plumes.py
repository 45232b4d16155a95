"""How much air a rising or falling stream draws in. Flows are kg/s, heat kW and lengths metres."""

import math

from evacsim.hazards.models.smoke.kernels.compiler import compiled
from evacsim.hazards.models.smoke.kernels.tables import BULK_PER_M3, CP, GRAVITY

POREH_COEFFICIENT = 0.44


@compiled
def heskestad_flame_m(power_kw: float, diameter_m: float) -> float:
    return max(0.235 * power_kw**0.4 - 1.02 * diameter_m, 0.0)


@compiled
def heskestad_plume(power_kw: float, convected_kw: float, diameter_m: float, height_m: float) -> float:
    """Heskestad's axisymmetric plume. Within the flames the flow is in proportion to height."""
    if height_m <= 0 or power_kw <= 0:
        return 0.0
    origin_m = 0.083 * power_kw**0.4 - 1.02 * diameter_m
    # A wide, weak fire has no flame height by the correlation, and its flow must still start from nothing.
    reach_m = max(height_m, heskestad_flame_m(power_kw, diameter_m), diameter_m / 2)
    flow = 0.071 * convected_kw ** (1 / 3) * (reach_m - origin_m) ** (5 / 3) + 0.0018 * convected_kw
    return flow * height_m / reach_m


@compiled
def poreh_spill(flow: float, stream_k: float, around_k: float, width_m: float, travel_m: float) -> float:
    """Poreh's line plume, or a round one from a point where that takes more, as it does from a crack."""
    if travel_m <= 0 or flow <= 0:
        return 0.0
    heat_kw = CP * flow * abs(stream_k - around_k)
    buoyancy = GRAVITY * (BULK_PER_M3 / around_k) ** 2 / (CP * around_k) * heat_kw
    ratio = min(stream_k, around_k) / max(stream_k, around_k)
    line = POREH_COEFFICIENT * math.pow(buoyancy * (ratio * width_m) ** 2, 1 / 3) * travel_m
    return max(line, 0.071 * math.pow(heat_kw * travel_m**5, 1 / 3))


@compiled
def ramp(value: float, start: float, end: float) -> float:
    return min(max((value - start) / (end - start), 0.0), 1.0)
