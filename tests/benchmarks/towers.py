"""Shear per record against brightwind, and a synthetic month of 20 Hz samples through `refresh`."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
from harness import best_time, peer_time, refresh

from simulation import turbulent_wind
from support import DATA, write
from windclimate.towers.shear import shear_per_record

path, columns = DATA / "brightwind" / "demo_data.csv.gz", ["Spd40mN", "Spd60mN", "Spd80mN"]
speeds = pd.read_csv(path)[columns].to_numpy()
ours = best_time(lambda: shear_per_record(np.array([40.0, 60, 80]), speeds[(speeds > 3).all(axis=1)]))
setup = f"import brightwind, pandas\ndata = pandas.read_csv({str(path)!r}, index_col=0, parse_dates=True)[{columns}]"
theirs = peer_time(setup, "brightwind.Shear.TimeSeries(data, [40, 60, 80])")
print(f"Shear per record: {ours:.3f} s; brightwind {theirs:.1f} s; {theirs / ours:.0f} times faster")

for days in (3, 30):
    with tempfile.TemporaryDirectory() as folder:
        write(
            folder,
            {"raw_data/catalog.toml": '[[source]]\nid = "s"\nfiles = ["s.csv"]\nunits = "m/s"\nsynthetic = true\n'},
        )
        schema = pa.schema({"time": pa.timestamp("ms"), "u": pa.float64(), "v": pa.float64()})
        with pyarrow.csv.CSVWriter(Path(folder, "raw_data/s.csv"), schema) as writer:
            for hour in range(24 * days):
                wind = turbulent_wind(3600, 0.05, 10, 0.15, 60, seed=hour)
                time = np.datetime64("2020", "ms") + 50 * (hour * len(wind) + np.arange(len(wind)))
                writer.write_table(pa.table([time, (0.6 * wind).round(3), (0.8 * wind).round(3)], schema=schema))
        seconds, megabytes = refresh(folder)
    print(f"{days} days at 20 Hz in one CSV file: {seconds:.0f} s, {megabytes:.0f} MB")
