"""Errors whose text is meant for the user: each names the place and the mend."""

from collections.abc import Iterable
from difflib import get_close_matches


class ElectrothermalError(Exception):
    """Anything that could not be evaluated. The command line prints it and exits with 2."""


class InputError(ElectrothermalError, ValueError):
    """A file, a value or an option is wrong."""


class OutOfRange(InputError):
    """A law is meaningless under these conditions."""


class SolverError(ElectrothermalError):
    """A solver is missing, failed or did not converge."""


class ThermalRunaway(SolverError):
    """The part has no temperature that it would survive under this load."""


def nearest(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest choice, or nothing if none is near."""
    found = get_close_matches(word.lower(), list(choices), n=1, cutoff=0.6)
    return f"Did you mean '{found[0]}'?" if found else ""


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest choice, or lists them all."""
    options = list(choices)
    return nearest(word, options) or f"Choose from: {', '.join(options)}."
