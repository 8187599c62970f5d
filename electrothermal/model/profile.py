"""Conditions that change over time, as read from a table."""

from dataclasses import dataclass, field

from electrothermal.model.arrays import Array


@dataclass(frozen=True, eq=False)
class Profile:
    """`time` (s) rises strictly from 0. Held: n values for n + 1 times. Interpolated: one value for each time.

    `columns` has any of ambient (°C), voltage (V), air_speed (m/s), power (W) and core (°C).
    `ripple` maps a frequency (Hz) to rms current (A); the key None is a column that names no frequency.
    """

    time: Array
    held: bool
    columns: dict[str, Array] = field(default_factory=dict)
    ripple: dict[float | None, Array] = field(default_factory=dict)
    source: str = ""
    notes: tuple[str, ...] = ()  # how the file was read
    warnings: tuple[str, ...] = ()
