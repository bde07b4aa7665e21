"""Timing for the benchmarks. Compare figures only within one run."""

import os
import subprocess
import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))  # the tests' own helpers


def best_time(work, repeats=3):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def peer_time(setup, work, repeats=1):
    """The best time of the statement `work` in the peers' environment."""
    script = f"import timeit, warnings\nwarnings.simplefilter('ignore')\n{setup}\n"
    script += f"print(min(timeit.repeat({work!r}, globals=globals(), number=1, repeat={repeats})))"
    run = subprocess.run([os.environ["PEER_PYTHON"], "-c", script], stdout=subprocess.PIPE, text=True, check=True)
    return float(run.stdout.split()[-1])


def measured(*arguments, cwd=None):
    """Wall seconds and peak resident MB of a Python process. Needs Linux."""
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *map(str, arguments)], cwd=cwd, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{arguments} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def refresh(folder, *options):
    return measured("-m", "windclimate_flows", "refresh", *options, cwd=folder)
