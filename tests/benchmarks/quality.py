"""Plant false gusts and true downbursts in clean daily records, one at a time, and count what quality control does."""

from collections import Counter
from dataclasses import replace

import numpy as np
from scipy.stats import lmoment

from support import DATA, read
from windclimate.catalog.model import Analysis, Source
from windclimate.records.series import Origin, Series
from windclimate.records.station_list import read_station_list
from windclimate.stations.extremes import analyse_extremes
from windclimate.stations.quality.surroundings import Surroundings, as_neighbour, nearest_stations

TRIALS = 4  # of each kind at each station
NETWORKS = {
    "Dutch": ("nl-daily", "etmgeg*", "stations.csv", {}),
    "German": ("de-daily", "weather*", "stations.csv", {"units": "m/s", "missing": ["-999"]}),
    "Australian": ("au-daily", "weather*", "locationsAUS.csv", {}),
}


def network(folder, pattern, list_name, settings):
    """By id, each station's record with what is around it."""
    source = Source(id="s", files=["-"], **settings)
    origins = {}
    for path in sorted((DATA / folder).glob(pattern)):
        for record in read(path, **settings):
            station_id = path.name.split(".")[0].split("-")[-1] if record.station.id == "default" else record.station.id
            origins[station_id] = Origin(record, path.name, source)
    listed = read_station_list(DATA / folder / list_name, list_name).joined_by_name(origins).stations
    nearest = nearest_stations([station for station in listed if station.id in origins])
    for station_id, origin in origins.items():
        around = [as_neighbour(other, km, [origins[other]]) for other, km in nearest.get(station_id, [])]
        yield Series.join([origin]), Surroundings(neighbours=lambda around=around: list(filter(None, around)))


def maxima_ms(series, gust_ms):
    """Of the years with 300 gusts or more."""
    has_gust = gust_ms > 0
    years = [year for year in np.unique(series.years) if has_gust[series.years == year].sum() >= 300]
    return years, [np.nanmax(gust_ms[series.years == year]) for year in years]


def v50_ms(maxima):
    """Gumbel's law by L-moments."""
    scale = lmoment(maxima, order=2) / np.log(2)
    return np.mean(maxima) + scale * (-np.log(-np.log(0.98)) - np.euler_gamma)


def spike(rng, gust, mean, usual):
    return usual * np.exp(rng.uniform(np.log(1.2), np.log(4))), mean


def slip(rng, gust, mean, usual):
    """A wrong unit, or a decimal point out of place."""
    return gust * rng.choice([1.94, 3.6, 10]), mean


def whole_report(rng, gust, mean, usual):
    factor = rng.choice([1.94, 3.6])
    return gust * factor, mean * factor


def downburst(rng, gust, mean, usual):
    """Up to twice the usual annual maximum. The day's means stay as they were, which is the hardest case."""
    return usual * rng.uniform(1.1, 2.0), mean


def analysed(series, surroundings):
    origin = series.origins[0]
    origins = [replace(origin, record=replace(origin.record, data=series.data))]
    return analyse_extremes(origin.record.station, origins, Analysis(), surroundings=surroundings)


def outcomes(extremes):
    """By row, of the gusts that are rejected by their witnesses or left for a person."""
    found = {}
    for flag in extremes.flags:
        finding = flag.finding
        if finding.action == "rejected" and finding.quantity == "gust" and finding.rule in ("witnesses", "spike"):
            found |= dict.fromkeys(finding.rows.tolist(), "rejected")
        elif flag.in_doubt.any() and finding.rule in ("witnesses", "unsupported"):
            found |= dict.fromkeys(finding.rows[flag.in_doubt].tolist(), "in doubt")
    return found


def outcome(series, surroundings, row, gust_ms, mean_ms):
    data = series.data | {name: series.data[name].copy() for name in ("gust_ms", "mean_ms")}
    data["gust_ms"][row], data["mean_ms"][row] = round(gust_ms, 1), round(mean_ms, 1)
    return outcomes(analysed(replace(series, data=data), surroundings)).get(row, "kept")


def trials(series, surroundings, rng):
    """Only the false values that move V50 by 5 % count, and of those only the ones that a wind could reach."""
    gust_ms, mean_ms = series.data["gust_ms"], series.data["mean_ms"]
    years, maxima = maxima_ms(series, gust_ms)
    if len(years) < 10 or np.median(maxima) > 35:  # a summit's downburst of twice that would be no real one
        return
    rows = np.flatnonzero(np.isin(series.years, years) & (gust_ms > 0))
    for plant in (spike, slip, whole_report, downburst):
        for _ in range(TRIALS):
            for row in rng.choice(rows, 200):
                planted_ms, planted_mean_ms = plant(rng, gust_ms[row], mean_ms[row], np.median(maxima))
                raised = np.where(np.array(years) == series.years[row], np.maximum(maxima, planted_ms), maxima)
                if plant is downburst or (
                    max(maxima) * 0.9 < planted_ms < 113 and v50_ms(raised) > 1.05 * v50_ms(maxima)
                ):
                    yield plant.__name__, outcome(series, surroundings, row, planted_ms, planted_mean_ms)
                    break


def shares(counts, kinds):
    total = sum(count for (kind, _), count in counts.items() if kind in kinds)
    parts = [sum(counts[kind, result] for kind in kinds) / total for result in ("rejected", "in doubt", "kept")]
    return f"{total:5} values: rejected {parts[0]:6.1%}, in doubt {parts[1]:6.1%}, kept {parts[2]:6.1%}"


if __name__ == "__main__":
    everywhere = Counter()
    for name, description in [*NETWORKS.items(), ("All", None)]:
        counts, own = everywhere, Counter()
        if description:
            counts = Counter()
            for index, (series, surroundings) in enumerate(network(*description)):
                counts.update(trials(series, surroundings, np.random.default_rng(index)))
                own.update(outcomes(analysed(series, surroundings)).values())
            everywhere += counts
            print(f"{name}, as it is: {own['rejected']} gusts rejected, {own['in doubt']} in doubt")
        for kinds in (["spike"], ["slip"], ["whole_report"], ["spike", "slip", "whole_report"], ["downburst"]):
            print(f"{name:10} {kinds[0] if len(kinds) == 1 else 'all false':12} {shares(counts, kinds)}")
