"""A measured impedance sweep."""

from dataclasses import dataclass

from electrothermal.model.arrays import Array


@dataclass(frozen=True, eq=False)
class Sweep:
    """Complex impedance (Ω) by rising frequency (Hz). A frequency may repeat."""

    frequency: Array
    impedance: Array
    temperature: float | None = None  # °C; None when nobody stated it
    source: str = ""
    notes: tuple[str, ...] = ()  # how the file was read
    warnings: tuple[str, ...] = ()
