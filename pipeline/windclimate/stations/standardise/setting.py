"""How the wind was measured: what the file, the source and the station's history state, and what is assumed."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from windclimate.catalog.model import Period, Station
from windclimate.common.arrays import Ints
from windclimate.common.averaging import REFERENCE_GUST_S
from windclimate.common.notes import Note, assumption, warning
from windclimate.records.series import Origin, Series
from windclimate.stations.quality.finding import Quantity

LONGEST_MEAN_S = 3600  # where the gust curves end
_SHORTEST_MEAN_S = 60
_USUAL_MEAN_S = 600  # of weather reports
_SPARSEST_MEANS_S = 3 * 3600  # means farther apart miss the peak even of a large storm
_HALF_YEAR_DAYS = 182
_MONTH_DAYS = 30.4


@dataclass(frozen=True)
class Setting:
    """None is "not stated"."""

    height_m: float | None
    roughness_m: tuple[float, ...] | None  # by sector, clockwise from north
    gust_s: float | None
    mean_s: float | None


@dataclass(frozen=True)
class Stretch:
    """The rows of one file that fall in one period of the station's history, and so share a setting."""

    rows: Ints
    origin: Origin
    setting: Setting
    step_s: int  # the rows' median


def history_of(station: Station) -> list[Period]:
    """In order of time."""
    return sorted(station.history, key=lambda period: period.start)


def stretches_of(series: Series, quantity: Quantity, station: Station) -> Iterator[Stretch]:
    """Those that hold any value of the quantity, file by file."""
    history = history_of(station)
    settings_per_origin = len(history) + 1  # the first is the file's own, before any period
    stretch_of_row = series.data["origin"] * settings_per_origin + _periods_begun(series, history)
    present = ~np.isnan(series.data[f"{quantity}_ms"])
    for stretch_index in np.flatnonzero(np.bincount(stretch_of_row[present])):
        origin_index, periods_begun = divmod(stretch_index, settings_per_origin)
        origin = series.origins[origin_index]
        rows = np.flatnonzero(stretch_of_row == stretch_index)
        setting = setting_after(history[:periods_begun], origin)
        yield Stretch(rows, origin, setting, step_s=int(np.median(series.step_s[rows])))


def _periods_begun(series: Series, history: list[Period]) -> Ints:
    """For each row, how many periods have started. Maxima without dates are judged at the middle of their season."""
    time = series.data["time"]
    if series.undated.all():
        days_to_middle = round(_HALF_YEAR_DAYS + _MONTH_DAYS * (series.season_start_month - 1))
        time = time + np.timedelta64(days_to_middle, "D")
    starts = np.array([period.start for period in history], "datetime64[s]")
    return np.searchsorted(starts, time, side="right")


def setting_after(periods: list[Period], origin: Origin) -> Setting:
    """The setting of the source and its file, changed by each period in turn."""
    source = origin.source
    height_m = source.height_m or origin.record.height_m
    roughness_m: tuple[float, ...] | None = None if source.roughness_m is None else (source.roughness_m,)
    gust_s = source.gust_s or origin.record.gust_s
    for period in periods:
        height_m = period.height_m or height_m
        gust_s = period.gust_s or gust_s
        if period.roughness_m:
            roughness_m = tuple(period.roughness_m)
    return Setting(height_m, roughness_m, gust_s, mean_s=origin.record.mean_s or source.mean_s)


def means_give_gusts(stretch: Stretch) -> bool:
    """Means of an hour or less do, if they lie 3 h apart or less, or if each is the largest of its day or year."""
    if stretch.setting.mean_s is not None and stretch.setting.mean_s > LONGEST_MEAN_S:
        return False
    return stretch.origin.record.peak_means or stretch.step_s <= _SPARSEST_MEANS_S


def averaging_s_of(stretch: Stretch, quantity: Quantity) -> float:
    """As stated, or as is usual at that kind of station.

    Failing both: 3 s for gusts, a logger's step of 1 min to 1 h for its means, and 10 min for other means.
    """
    record = stretch.origin.record
    if quantity == "gust":
        return stretch.setting.gust_s or record.usual_gust_s or REFERENCE_GUST_S
    if mean_s := stretch.setting.mean_s or record.usual_mean_s:
        return mean_s
    if _SHORTEST_MEAN_S <= stretch.step_s <= LONGEST_MEAN_S and not record.sparse_gusts:
        return stretch.step_s
    return _USUAL_MEAN_S


def assumptions_of(stretch: Stretch, quantity: Quantity) -> Iterator[Note]:
    """One for each part of the setting that the conversion needs and nothing states."""
    setting = stretch.setting
    seconds = f"{averaging_s_of(stretch, quantity):g}"
    if quantity == "gust" and setting.gust_s is None:
        yield assumption("The gust duration is not stated; {seconds} s is assumed (gust_s).", seconds=seconds)
    if quantity == "mean" and setting.mean_s is None:
        yield assumption("The means' averaging time is not stated; {seconds} s is assumed (mean_s).", seconds=seconds)
    if setting.height_m is None:
        yield assumption("The anemometer's height is not stated; 10 m is assumed (height_m).")
    if setting.roughness_m is None:
        yield assumption("The terrain is not stated; open terrain, 0.03 m, is assumed (roughness_m).")


def overruled_by_catalog(stretch: Stretch, quantity: Quantity) -> Iterator[Note]:
    """The catalog has the last word on the height and the gust duration, even against what the format fixes.

    A gust duration in the station's history is no contradiction: it dates a change that the file does not show.
    """
    record = stretch.origin.record
    in_file_and_used = {"height_m": (record.height_m, stretch.setting.height_m)}
    if quantity == "gust" and stretch.setting.gust_s == stretch.origin.source.gust_s:
        in_file_and_used["gust_s"] = (record.gust_s, stretch.setting.gust_s)
    for key, (in_file, used) in in_file_and_used.items():
        if in_file is not None and in_file != used:
            yield warning(
                "The file's speeds are for {key} = {in_file}, but the catalog's {used} is used. "
                "Remove it unless the file is wrong.",
                key=key,
                in_file=f"{in_file:g}",
                used=f"{used:g}",
            )


def unread_hints(stretch: Stretch) -> Iterator[Note]:
    """The file's headers that seem to state a part of the setting that the catalog leaves out."""
    for key, column in stretch.origin.record.hints.items():
        if getattr(stretch.setting, key) is None:
            yield warning(
                "The column '{column}' seems to state {key}. It is not read: give it in a catalog.",
                column=column,
                key=key,
            )
