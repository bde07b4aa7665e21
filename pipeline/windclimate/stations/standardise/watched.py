"""The time during which a strong gust would have been recorded. Coverage and the rate of storms count only that.

The rules are the product's own.
"""

import numpy as np

from windclimate.common.arrays import Bools, Floats
from windclimate.records.record import BELOW_THRESHOLD
from windclimate.records.series import Series
from windclimate.stations.quality.control import Checked

OUTAGE_STRONG_MEANS = 2  # in a month without a gust: one alone may be chance
USUALLY_WITH_GUST = 0.9  # share of strong means: where fewer have a gust, a month without one proves nothing


def watched_rows(checked: Checked, reference_speed_ms: Floats) -> Bools:
    """Rows that give a reference speed or report a light wind, unless the gust is below its mean."""
    watched = ~np.isnan(reference_speed_ms) | _no_gust_to_report(checked.clean)
    watched |= checked.clean.data["gust_code"] == BELOW_THRESHOLD
    for finding in checked.findings:
        if finding.rule == "gust-below-mean" and finding.action == "flagged":
            watched[finding.rows] = False  # that gust sensor might not have shown a storm either
    return watched


def _no_gust_to_report(series: Series) -> Bools:
    """Where gusts are reported only when large, a mean alone shows that someone watched, except in an outage."""
    return np.asarray(series.sparse_gusts & ~np.isnan(series.data["mean_ms"]) & ~_in_gust_outage(series))


def _in_gust_outage(series: Series) -> Bools:
    """The months of a sparse record that have no gust, in winds that usually bring one.

    A mean is strong from the median of those that come with a gust. An outage is a month with two strong means or more
    and no gust, in a record where over 90 % of the other months' strong means have one.
    """
    mean_ms = series.data["mean_ms"]
    has_gust = series.data["gust_ms"] > 0
    has_both = has_gust & series.sparse_gusts & (mean_ms > 0)
    if not has_both.any():
        return np.zeros(len(mean_ms), bool)
    strong = mean_ms >= np.median(mean_ms[has_both])
    month_index = series.months - series.months[0]
    gusts_by_month = np.bincount(month_index, weights=has_gust)
    strong_by_month = np.bincount(month_index, weights=strong)
    silent_months = (gusts_by_month == 0) & (strong_by_month >= OUTAGE_STRONG_MEANS)
    in_silent_month: Bools = silent_months[month_index]
    if has_gust[strong & ~in_silent_month].mean() > USUALLY_WITH_GUST:
        return in_silent_month
    return np.zeros(len(mean_ms), bool)
