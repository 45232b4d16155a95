"""From evacuation times and time to capsize to fatalities, F-N and PLL. Works on plain arrays."""

from evacsim.risk.capsize import CapsizeBand, CapsizeSamples, TimeToCapsize, critical_wave_height_m
from evacsim.risk.fatalities import fatality_distribution, frequency_of_n_or_more

__all__ = [
    "CapsizeBand",
    "CapsizeSamples",
    "TimeToCapsize",
    "critical_wave_height_m",
    "fatality_distribution",
    "frequency_of_n_or_more",
]
