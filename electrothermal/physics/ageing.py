"""Sun, Fan, Yuan, Qian and Zhang, "A Degradation Model of Aluminum Electrolytic Capacitors for LED Drivers".

C = C0·e^(B/T)·(1 − ∫A dt) and ESR = ESR0/(1 + D·T)·exp(∫Cr dt), with T in kelvin. Arguments here are in °C.
"""

from typing import Any

import numpy as np

from electrothermal.physics.life import BOLTZMANN
from electrothermal.units import KELVIN


def rate(temperature: Any, prefactor: Any, activation_energy: Any) -> Any:
    """A or Cr, in the unit of `prefactor`. `activation_energy` is in eV."""
    return prefactor * np.exp(-activation_energy / (BOLTZMANN * (temperature + KELVIN)))


def new_capacitance(temperature: Any, prefactor: Any, shift: Any) -> Any:
    """`shift` is B, in K."""
    return prefactor * np.exp(shift / (temperature + KELVIN))


def new_esr(temperature: Any, prefactor: Any, shift: Any) -> Any:
    """`shift` is D, in 1/K."""
    return prefactor / (1 + shift * (temperature + KELVIN))
