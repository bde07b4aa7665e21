"""What a quality rule reports."""

from dataclasses import dataclass
from typing import Literal

from windclimate.common.arrays import Ints

Quantity = Literal["gust", "mean"]
QUANTITIES: tuple[Quantity, ...] = ("gust", "mean")


@dataclass(frozen=True)
class Finding:
    """Rows of a series that one rule picked out: separate values, or with `period` one stretch of time."""

    rule: str
    action: Literal["rejected", "flagged", "accepted", "corrected"]
    quantity: Quantity
    rows: Ints
    detail: str
    period: bool = False
