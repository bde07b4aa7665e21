"""What an engineer must decide about a station's record and its fit. Each rule gives its own warnings."""

from collections.abc import Iterator

import numpy as np

from windclimate.catalog.model import Station
from windclimate.common.notes import NOTABLE_CHANGE_MS, Note, say, warning
from windclimate.extremes.fitted import USUAL_MAXIMUM_MS
from windclimate.records.record import AT_LEAST
from windclimate.stations.flags import Flag, files_and_lines
from windclimate.stations.maxima.annual import AnnualMaxima
from windclimate.stations.models import StationModels

AMONG_THE_LARGEST = 0.9  # quantile of the fitted maxima
POOR_FIT = 0.05  # p-value


def values_to_decide(flags: list[Flag]) -> list[Note]:
    """The values in doubt and the rejections that are not certain, if they move V50 by 0.5 m/s. The largest first."""
    by_effect = []
    for flag in flags:
        finding = flag.finding
        is_unsure_rejection = finding.action == "rejected" and not finding.certain and finding.rule != "unit-change"
        if is_unsure_rejection:
            matters = flag.v50_change_ms >= NOTABLE_CHANGE_MS
        else:
            matters = flag.in_doubt & (np.abs(flag.v50_change_ms) >= NOTABLE_CHANGE_MS)
        for index in np.flatnonzero(matters).tolist():
            note = _unsure_rejection(flag, index) if is_unsure_rejection else _kept_in_doubt(flag, index)
            by_effect.append((-abs(flag.v50_change_ms[index]), note))
    return [note for _, note in sorted(by_effect)]


def _kept_in_doubt(flag: Flag, index: int) -> Note:
    return warning(
        "{speed} m/s ({file}, line {line}) is flagged and kept: {reason}. "
        "It moves V50 by {change} m/s. Accept or reject it.",
        **_value_and_reason(flag, index),
        change=f"{flag.v50_change_ms[index]:+.1f}",
    )


def _unsure_rejection(flag: Flag, index: int) -> Note:
    return warning(
        "{speed} m/s ({file}, line {line}) is rejected, but not for certain: {reason}. "
        "That lowers V50 by {change} m/s. If it is real, accept it.",
        **_value_and_reason(flag, index),
        change=f"{flag.v50_change_ms[index]:.1f}",
    )


def _value_and_reason(flag: Flag, index: int) -> dict[str, object]:
    return {
        "speed": f"{flag.value_ms[index]:.1f}",
        "file": flag.files[index],
        "line": flag.lines[index],
        "reason": flag.finding.detail,
    }


def unit_changes(flags: list[Flag]) -> Iterator[Note]:
    for flag in flags:
        if flag.finding.rule == "unit-change" and flag.finding.action != "accepted":
            yield warning(
                "From {start} to {end}, {reason}. Check which part has the stated units.",
                start=flag.time[0].astype("datetime64[D]"),
                end=flag.last_time.astype("datetime64[D]"),
                reason=flag.finding.detail,
            )


def outages_in_storms(record: AnnualMaxima) -> Iterator[Note]:
    """The storm's peak may have come after the last reading. Its year is fitted as it reads."""
    series = record.reference.series
    if days := [str(series.data["time"][outage.row].astype("datetime64[D]")) for outage in record.outages]:
        yield warning(
            "The record stops in strong wind, or as a cyclone passes, on {days}. "
            "The maximum of such a year is only a lower bound, so the design speed may be too low.",
            days=", ".join(dict.fromkeys(days)),
        )


def maxima_that_are_lower_bounds(record: AnnualMaxima) -> Iterator[Note]:
    """Such a year is fitted as it reads, which lowers the design speed."""
    reference = record.reference
    series = reference.series
    code = np.where(reference.from_mean, series.data["mean_code"], series.data["gust_code"])
    rows = np.flatnonzero(code == AT_LEAST)
    rows = rows[reference.speed_ms[rows] >= record.speed_ms[series.years[rows] - record.years[0]]]
    years, first_of_year = np.unique(series.years[rows], return_index=True)
    rows = rows[first_of_year]
    files, lines = files_and_lines(series, rows)
    for year, speed_ms, file, line in zip(years, reference.observed_ms[rows], files, lines, strict=True):
        yield warning(
            "The maximum of {year}, {speed} m/s ({file}, line {line}), is only a lower bound. "
            "The design speed may be too low.",
            year=year,
            speed=f"{speed_ms:.1f}",
            file=file,
            line=line,
        )


def large_years_left_out(record: AnnualMaxima, fitted_maxima_ms: dict[int, float]) -> Iterator[Note]:
    """Leaving out a year that holds one of the largest gusts lowers the design speed."""
    if not fitted_maxima_ms:
        return
    large_ms = np.quantile(list(fitted_maxima_ms.values()), AMONG_THE_LARGEST)
    left_out = ~record.used & (record.speed_ms > large_ms)
    for year, speed_ms in zip(record.years[left_out], record.speed_ms[left_out], strict=True):
        yield warning(
            "{year} is left out, but its {speed} m/s is among the largest. If it is real, accept the year.",
            year=year,
            speed=f"{speed_ms:.1f}",
        )


def entries_without_effect(station: Station, records: list[AnnualMaxima]) -> Iterator[Note]:
    """The catalog's reviews and events that match no value, or that cannot be matched to an undated maximum."""
    all_series = [record.reference.series for record in records]
    for span in (*station.review, *station.event):
        undated_years = [year for series in all_series for year in series.years[series.maybe_within(span)]]
        for year in undated_years:
            yield warning(
                "The maximum of {year} has no date, so the entry from {start} is not applied to it. Use `year`.",
                year=year,
                start=span.start,
            )
        if not undated_years and not any(series.within(span).any() for series in all_series):
            yield warning("The catalog's entry for {when} matches no value.", when=span.year or span.start)


def model_not_used(station: Station, models: StationModels) -> Iterator[Note]:
    """The catalog names a model that the record cannot give. The regional one is judged with its region."""
    if station.model is None or station.model == "regional":
        return
    if models.selected and models.selected.model == station.model:
        return
    wanted = models.fits.get(station.model)
    reason = wanted.reason if wanted else say("nothing tells kinds of storm apart")
    yield warning("The catalog's model {model} was not used: {reason}.", model=station.model, reason=reason)


def poor_fit(models: StationModels) -> Iterator[Note]:
    selected = models.selected
    if selected and selected.p_value is not None and selected.p_value < POOR_FIT:
        yield warning(
            "{model} fits poorly (p = {p}). Compare the other models, and look for a break or a mix of storms.",
            model=selected.model,
            p=f"{selected.p_value:.3f}",
        )


def unlikely_units(models: StationModels) -> Iterator[Note]:
    if not models.selected or not models.maxima_ms:
        return
    usual_ms = np.median(list(models.maxima_ms.values()))
    least_ms, most_ms = USUAL_MAXIMUM_MS
    if not least_ms <= usual_ms <= most_ms:
        yield warning(
            "A usual year's maximum is {speed} m/s, which is rare on Earth. Check the units.", speed=f"{usual_ms:.1f}"
        )
