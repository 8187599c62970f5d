"""How hot an aluminium electrolytic capacitor gets, where, and how long it lasts.

The names in `__all__` are the public interface; the modules below this package are not.
"""

from importlib import import_module
from typing import Any

__version__ = "1.0.0"

# Each is imported on first use, so that the command line starts at once.
_HOMES = {
    "Design": "model.design",
    "ElectrothermalError": "errors",
    "InputError": "errors",
    "SolverError": "errors",
    "ThermalRunaway": "errors",
    "calibrate": "api",
    "check": "studies.checking",
    "estimates": "physics.estimates",
    "explore": "api",
    "montecarlo": "studies.montecarlo",
    "netlist": "studies.netlists",
    "write_report": "report.page",
    "doctor": "studies.diagnosis",
    "init": "files.designs",
    "fit": "fitting.sweeps",
    "inspect": "files.inspection",
    "life": "api",
    "load": "files.designs",
    "ratings": "studies.capability",
    "read_sweep": "files.sweeps",
    "read_sweeps": "files.sweeps",
    "simulate": "studies.simulation",
}
__all__ = sorted([*_HOMES, "plot"])


def __getattr__(name: str) -> Any:
    if name == "plot":
        return import_module("electrothermal.plot")
    if name not in _HOMES:
        raise AttributeError(f"module 'electrothermal' has no attribute '{name}'")
    home = import_module(f"electrothermal.{_HOMES[name]}")
    return home if name == "estimates" else getattr(home, name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
