"""Synthetic networks of 40 years of daily gusts through `refresh`, against a pandas and pyextremes script."""

import tempfile
from pathlib import Path

from harness import peer_time, refresh

from support import write
from windclimate.refresh.starters.synthetic import network_files

SAMPLE = 3
PEER = """
import glob, pandas, pyextremes
def work():
    for path in sorted(glob.glob({pattern!r}))[:{sample}]:
        model = pyextremes.EVA(pandas.read_csv(path, comment="#", index_col=0, parse_dates=True).gust_ms)
        model.get_extremes("BM")
        for law in ("gumbel_r", "genextreme"):
            model.fit_model("MLE", law)
            model.get_summary([10, 50, 200], alpha=0.95, n_samples=1000)
"""
full = {}
for count in (100, 1000):
    with tempfile.TemporaryDirectory() as folder:
        for name, content in network_files(count, daily=True):
            write(Path(folder, "raw_data"), {name: content})
        full[count] = seconds, megabytes = refresh(folder)
        print(f"{count} stations: {seconds:.0f} s, {megabytes:.0f} MB", flush=True)
        if count == 1000:
            idle, _ = refresh(folder)
            with next(Path(folder, "raw_data", "stations").iterdir()).open("a") as record:
                record.write("2021-01-01,12.0\n")
            changed, _ = refresh(folder)
            print(
                f"Idle: {idle:.1f} s, {idle / seconds:.1%}. One station "
                f"changed: {changed:.0f} s, {changed / seconds:.0%}"
            )
            size = sum(path.stat().st_size for path in Path(folder, "warehouse").rglob("*") if path.is_file())
            print(f"Warehouse, with its cache: {size / 1e6:.0f} MB")
            peer = (
                peer_time(PEER.format(pattern=f"{folder}/raw_data/stations/*", sample=SAMPLE), "work()")
                / SAMPLE
                * count
            )
            print(f"The script, from {SAMPLE} stations: {peer:.0f} s; {peer / seconds:.0f} times as long")
print(
    "1,000 against 100: time x {:.1f}, memory x {:.2f}".format(
        *(a / b for a, b in zip(full[1000], full[100], strict=True))
    )
)
