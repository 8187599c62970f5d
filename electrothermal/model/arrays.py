"""Type names shared across floors."""

from collections.abc import Callable
from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
Progress = Callable[[float], None]  # called with the share of the work done, from 0 to 1
