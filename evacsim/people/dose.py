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
# The level that incapacitates at once, in ppm (the same source).
INCAPACITATING_LEVEL = {
    "hcl_ppm": 900,
    "hbr_ppm": 900,
    "hf_ppm": 900,
    "so2_ppm": 120,
    "no2_ppm": 350,
    "acrolein_ppm": 20,
    "hcho_ppm": 30,
}
# Minutes to the end point are a / T^b in convected heat and r / q^1.33 in radiation (ISO 13571, Purser).
CONVECTION = {"full": (4.1e8, 3.61), "light": (5e7, 3.4)}
RADIATION = {"pain": 1.33, "incapacitation": 10.0, "fatal": 16.7}
INJURING_DOSE = 0.3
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


def iso_gas_rate(air: Mapping[str, ArrayLike]) -> np.ndarray:
    """CO and HCN, breathed faster in CO2 (ISO 13571). It has no term for irritants or lack of oxygen."""
    ventilation = np.exp(np.divide(air.get("co2_pct", 0.0), 5))
    co, hcn = (ventilation * air.get(name, 0.0) for name in ("co_ppm", "hcn_ppm"))
    return co / 35_000 + hcn**2.36 / 1.2e6


def purser_co2_rate(air: Mapping[str, ArrayLike]) -> np.ndarray:
    """Narcosis by CO2 itself, which sets in above 5 % (Purser, unconfirmed). FDS and ISO leave it out."""
    co2 = np.asarray(air.get("co2_pct", 0.0))
    return np.where(co2 > 5, np.exp(0.5189 * co2 - 6.1623), 0.0)


def irritant_concentration(air: Mapping[str, ArrayLike]) -> np.ndarray:
    """The fractional irritant concentration, FIC, as FDS computes it. It does not accumulate."""
    shares = (np.divide(air[name], level) for name, level in INCAPACITATING_LEVEL.items() if name in air)
    return np.asarray(sum(shares, 0.0))


def smoke_concentration(extinction_1_m: ArrayLike, is_small_space: ArrayLike) -> np.ndarray:
    """The FEC of smoke: optical density over 0.2 a metre, or 0.08 in a large space (Purser, unconfirmed)."""
    return np.divide(extinction_1_m, np.log(10)) / np.where(is_small_space, 0.2, 0.08)


def iso_heat_rate(
    air: Mapping[str, ArrayLike], clothing: str = "full", radiation: str = "incapacitation"
) -> np.ndarray:
    """Convected heat (ISO 13571) and radiation (Purser)."""
    scale, power = CONVECTION[clothing]
    temperature = np.maximum(air.get("temperature_c", 0.0), 0.0)
    flux = np.asarray(air.get("heat_flux_kw_m2", 0.0))
    convected = np.where(temperature > HARMLESS_TEMPERATURE_C, temperature**power / scale, 0.0)
    return convected + np.where(flux >= HARMLESS_FLUX_KW_M2, flux**1.33 / RADIATION[radiation], 0.0)
