"""What a quality rule reports."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from windclimate.common.arrays import Ints
from windclimate.records.series import Series

Action = Literal["rejected", "flagged", "accepted", "corrected"]
Quantity = Literal["gust", "mean"]
QUANTITIES: tuple[Quantity, ...] = ("gust", "mean")


@dataclass(frozen=True)
class Finding:
    """Rows of a series that one rule picked out: separate values, or with `period` one stretch of time."""

    rule: str
    action: Action
    quantity: Quantity
    rows: Ints
    detail: str
    period: bool = False
    certain: bool = False  # of a rejection: no real wind could have met its rule


def leading_quantity(series: Series) -> Quantity:
    """The quantity that the maxima will come from."""
    return "mean" if np.isnan(series.data["gust_ms"]).all() else "gust"
