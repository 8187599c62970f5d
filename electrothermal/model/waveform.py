"""The `load.waveform` table, a signal against time as read from a file, and one period of capacitor current."""

import re
from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple

import numpy as np
from pydantic import Field, field_validator

from electrothermal import units
from electrothermal.errors import InputError
from electrothermal.model.arrays import Array
from electrothermal.model.schema import Section, quantity
from electrothermal.physics import piecewise


class Scale(NamedTuple):
    factor: float
    per_volt: bool  # amperes for each volt; otherwise, for each of the column's own units


def read_scale(value: object) -> Scale:
    """A plain factor, a probe's "10 A/V" or "100 mV/A", or a shunt's "10 mohm"."""
    top, slash, bottom = (part.strip() for part in units.normalise(str(value)).partition("/"))
    bottom = bottom if bottom[:1].isdigit() else f"1 {bottom}"
    try:
        if slash and top.endswith("A"):
            scale = Scale(units.parse(top, "current") / units.parse(bottom, "voltage"), True)
        elif slash:
            scale = Scale(units.parse(bottom, "current") / units.parse(top, "voltage"), True)
        elif re.fullmatch(r"[-+\d.,eE]+", top):
            scale = Scale(units.parse(top, "number"), False)
        else:
            scale = Scale(1 / units.parse(top, "resistance"), True)
    except (InputError, ZeroDivisionError):
        scale = Scale(0.0, False)
    if not 1e-12 <= abs(scale.factor) <= 1e12:
        raise InputError(
            f'cannot read "{value}" as a scale; write a number other than zero, '
            '"10 A/V" or "100 mV/A" for a probe, or "10 mohm" for a shunt'
        )
    return scale


class WaveformSource(Section):
    """A file of current against time, in the capacitor or in the whole bank."""

    file: str = Field(description="An oscilloscope's or a simulator's export, or a table of time and current.")
    column: str | int | None = Field(
        None,
        description="The signal's name, or its number among the signals, from 1. "
        "By default the only signal, or else the only current.",
    )
    scale: float | str | None = Field(
        None,
        description='What turns the column into amperes: a number, "10 A/V" or "100 mV/A" for a probe, or "10 mohm" '
        "for a shunt. Negative if a positive reading discharges the capacitor. By default the column is a current.",
    )
    step: int | None = Field(
        None, strict=True, ge=1, description="Which run of a stepped simulation, from 1. By default the only one."
    )
    period: Annotated[float | None, quantity("time")] = Field(
        None,
        description="The time after which the current repeats. Past the record's end no current is read. "
        "By default it is found from the record.",
    )
    offset: Annotated[float | None, quantity("current", above=None)] = Field(
        None,
        description="What the column reads, after scale, when no current flows. "
        "By default the mean; or zero, if the period is longer than the record.",
    )

    @field_validator("column", mode="before")
    @classmethod
    def _name_or_number(cls, value: object) -> object:
        if value is None or isinstance(value, str) or (type(value) is int and value >= 1):
            return value
        raise InputError('expected a name such as "CH1", or a number from 1')

    @field_validator("scale", mode="before")
    @classmethod
    def _readable_scale(cls, value: object) -> object:
        if value is not None:
            read_scale(value)
        return value


@dataclass(frozen=True, eq=False)
class Waveform:
    """`values` are in the column's own `unit` ("" if the file names none). `time` (s) never falls."""

    time: Array
    values: Array
    column: str = ""
    unit: str = ""
    source: str = ""
    notes: tuple[str, ...] = ()  # how the file was read
    warnings: tuple[str, ...] = ()

    @property
    def mean(self) -> float:
        return piecewise.mean(self.time, self.values)

    @property
    def rms(self) -> float:
        """Weighted by time. Points are samples of a curve, unless they are so few that they must be its corners."""
        if piecewise.are_corners(self.time, self.values):
            return piecewise.mean_square(self.time, self.values) ** 0.5
        return piecewise.mean(self.time, self.values**2) ** 0.5

    def to_dict(self) -> dict[str, Any]:
        return {
            "kind": "waveform",
            "source": self.source,
            "column": self.column,
            "unit": self.unit or None,
            "points": len(self.time),
            "start_s": float(self.time[0]),
            "end_s": float(self.time[-1]),
            "rms": self.rms,
            "mean": self.mean,
            "min": float(np.min(self.values)),
            "max": float(np.max(self.values)),
            "notes": list(self.notes),
            "warnings": list(self.warnings),
        }


@dataclass(frozen=True, eq=False)
class Cycle:
    """A current that repeats. `time` (s) runs from 0 to the period; a repeated time is a jump.

    `current` (A) is linear between points, charges the capacitor when positive, and has zero mean.
    """

    time: Array
    current: Array
    notes: tuple[str, ...] = ()  # what was assumed or done
    warnings: tuple[str, ...] = ()
    voltage: float | None = None  # the mean across the bank, where the circuit decides it

    @property
    def period(self) -> float:
        return float(self.time[-1])

    @property
    def rms(self) -> float:
        return piecewise.mean_square(self.time, self.current) ** 0.5
