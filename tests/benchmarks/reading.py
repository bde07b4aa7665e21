"""Reading against the `isd` package and bare pyarrow, and growth with size. Needs ../shared/data."""

import tempfile
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow.csv
from harness import best_time, peer_time

from support import DATA, read
from windclimate.catalog.model import Analysis, Source
from windclimate.records.series import Origin
from windclimate.stations.extremes import station_maxima


def to_maxima(paths):
    source = Source(id="s", files=["-"])
    for path in paths:
        (record,) = read(path, units="m/s", missing=[-999])
        station_maxima(record.station, [Origin(record, path.name, source)], Analysis())


def growth(rows):
    rng = np.random.default_rng(0)
    mean = (4 * rng.weibull(2, rows)).round(1)
    table = pd.DataFrame(
        {"time": pd.date_range("1970", periods=rows, freq="10min"), "mean": mean, "gust": (mean * 1.6).round(1)}
    )
    with tempfile.TemporaryDirectory() as folder:
        table.to_csv(path := Path(folder, "synthetic.csv"), index=False)
        seconds = best_time(lambda: to_maxima([path]))
        tracemalloc.start()
        to_maxima([path])
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    return seconds, peak / 1e6


isd = DATA / "isd" / "720538-00164-2020.gz"
ours = best_time(lambda: read(isd), 7)
for result, step in (("a data frame", ".to_data_frame()"), ("record objects", "")):
    theirs = peer_time("import isd", f"isd.Batch.from_path({str(isd)!r}){step}", 3)
    print(f"ISD: {ours:.3f} s; isd package, to {result}, {theirs:.3f} s; {theirs / ours:.1f} times faster")

files = sorted((DATA / "de-daily").glob("weather*"))
ours, bare = best_time(lambda: to_maxima(files)), best_time(lambda: [pyarrow.csv.read_csv(path) for path in files])
print(f"de-daily to maxima: {ours:.2f} s; bare pyarrow.csv {bare:.2f} s; {ours / bare:.1f} times as long")

(small_s, small_mb), (large_s, large_mb) = growth(300_000), growth(3_000_000)
print(f"0.3 to 3 million rows: time {small_s:.2f} to {large_s:.2f} s, arrays {small_mb:.0f} to {large_mb:.0f} MB")
