"""Fractional effective dose (FED). Rates are per minute, and a dose of 1 incapacitates the median person."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

# The exposure that is lethal, in ppm min (FDS User's Guide, after Purser).
LETHAL_EXPOSURE = {
    "hcl_ppm": 114_000,
    "hbr_ppm": 114_000,
    "hf_ppm": 87_000,
    "so2_ppm": 12_000,
    "no2_ppm": 1_900,
    "acrolein_ppm": 4_500,
    "hcho_ppm": 22_500,
}
# Engineering judgement: the convective law would give a dose even at room temperature.
HARMLESS_TEMPERATURE_C = 40.0
HARMLESS_FLUX_KW_M2 = 2.5


def purser_gas_rate(air: Mapping[str, ArrayLike]) -> np.ndarray:
    """Asphyxiants and irritants at light work, as FDS computes them.

    `air` is keyed like the columns of a fire table; a gas that it lacks is as in clean air.
    """

    def level(name: str, clean: float = 0.0) -> np.ndarray:
        return np.asarray(air.get(name, clean), dtype=float)

    nitrogen_oxides = level("no_ppm") + level("no2_ppm")
    # The cap avoids overflow; a far lower level already incapacitates within a step.
    cyanide = np.clip(level("hcn_ppm") - nitrogen_oxides, 0.0, 10_000.0)
    inhaled = 2.7641667e-5 * level("co_ppm") ** 1.036 + np.expm1(cyanide / 43) / 220 + nitrogen_oxides / 1500
    for name in LETHAL_EXPOSURE:
        if name in air:
            inhaled = inhaled + level(name) / LETHAL_EXPOSURE[name]
    co2, o2 = level("co2_pct"), level("o2_pct", 20.9)
    hyperventilation = np.where(co2 > 0, np.exp(0.1903 * co2 + 2.0004) / 7.1, 1.0)
    return inhaled * hyperventilation + np.where(o2 < 20, np.exp(0.54 * (20.9 - o2) - 8.13), 0.0)


def iso_heat_rate(air: Mapping[str, ArrayLike]) -> np.ndarray:
    """Convected heat on a clothed person (ISO 13571) and incapacitating radiation (Purser)."""
    temperature = np.maximum(air.get("temperature_c", 0.0), 0.0)
    flux = np.asarray(air.get("heat_flux_kw_m2", 0.0))
    convected = np.where(temperature > HARMLESS_TEMPERATURE_C, temperature**3.61 / 4.1e8, 0.0)
    return convected + np.where(flux >= HARMLESS_FLUX_KW_M2, flux**1.33 / 10, 0.0)
