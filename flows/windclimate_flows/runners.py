"""Where tasks run: on threads here, or on a Dask cluster."""

import logging
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from prefect.task_runners import ThreadPoolTaskRunner

from windclimate import InputError

THREADS = 2  # the work is many small array steps, which more threads do not speed up
_CONNECT_S = 20


@contextmanager
def task_runners(dask: str | None) -> Iterator[Callable[[], Any]]:
    """Gives a maker of task runners. With "local", one cluster lasts for all of them."""
    if dask is None:
        yield lambda: ThreadPoolTaskRunner(max_workers=THREADS)
        return
    try:
        from distributed import LocalCluster
        from prefect_dask import DaskTaskRunner
    except ImportError:
        raise InputError('--dask needs the dask extra. Install it with: pip install ".[dask]"') from None
    if dask != "local":
        yield lambda: DaskTaskRunner(address=dask, client_kwargs={"timeout": _CONNECT_S})
        return
    workers = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    options = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": logging.CRITICAL}
    with LocalCluster(n_workers=workers, threads_per_worker=1, **options) as cluster:
        yield lambda: DaskTaskRunner(address=cluster.scheduler_address)
