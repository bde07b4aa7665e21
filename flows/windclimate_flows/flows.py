"""The Prefect flows: ingest, analyse and publish, under one refresh."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

from prefect import Task, flow, task
from prefect.cache_policies import NO_CACHE
from prefect.client.schemas.objects import State
from prefect.futures import as_completed
from prefect.task_runners import ThreadPoolTaskRunner
from prefect.utilities.annotations import quote

from windclimate.catalog.load import load_catalog
from windclimate.publish.store import Store
from windclimate.publish.tables import Tables
from windclimate.stages.finish import publish_release
from windclimate.stages.ingest import Reading, ReadJob, ingest, listed_stations, read_jobs
from windclimate.stages.network import analyse_network
from windclimate.stages.plan import Plan, make_plan
from windclimate.stages.sources import Intake, take_in
from windclimate.stages.stations import StationJob, analyse_station, station_jobs
from windclimate_flows.console import progress

T = TypeVar("T")
BATCH = 20  # files or stations in a task: a task costs milliseconds on threads, and far more on Dask
THREADS = 2  # the work is many small array steps, which more threads do not speed up


class Run:
    """What the subflows share. Prefect cannot look inside, so it does not copy the plan to its server."""

    __slots__ = ("intake", "jobs", "plan", "tables")
    intake: Intake

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.jobs: list[StationJob] = []
        self.tables = Tables()


def _failed_on_io(task: Any, run: Any, state: State) -> bool:
    return isinstance(state.data, OSError)


def io_task(name: str) -> Callable[[Callable[..., T]], Task[..., T]]:
    """A task that is tried again after an I/O error, and never after bad input."""
    return task(
        name=name,
        retries=2,
        retry_delay_seconds=1,
        retry_condition_fn=_failed_on_io,
        cache_policy=NO_CACHE,
        persist_result=False,
    )


@io_task("read-files")
def read_files(jobs: list[ReadJob], force: bool) -> list[Reading]:
    return [ingest(job, force) for job in jobs]


@io_task("analyse-stations")
def analyse_stations(jobs: list[StationJob]) -> None:
    for job in jobs:
        analyse_station(job)


@io_task("analyse-network")
def combine_stations(run: Run) -> None:
    run.tables = Tables.load(*(job.cached for job in run.jobs))
    run.tables.extend(run.intake.tables)
    analyse_network(run.plan, run.intake.tracks, run.tables)


@io_task("write-release")
def write_release(run: Run) -> str:
    return publish_release(run.plan, run.tables)


def _in_batches(work: Task[..., T], title: str, jobs: Sequence[object], *arguments: object) -> list[T]:
    batches = [jobs[start : start + BATCH] for start in range(0, len(jobs), BATCH)]
    futures = [work.submit(quote(batch), *arguments) for batch in batches]
    with progress(title, len(jobs)) as advance:
        for _ in as_completed(futures):
            advance(BATCH)
    return [future.result() for future in futures]


@flow(
    name="ingest",
    task_runner=ThreadPoolTaskRunner(max_workers=THREADS),
    validate_parameters=False,
    persist_result=False,
)
def ingest_flow(run: Run) -> None:
    listed = listed_stations(run.plan)
    batches = _in_batches(read_files, "Reading files", read_jobs(run.plan, listed), run.plan.force)
    run.intake = take_in(run.plan, listed, [reading for batch in batches for reading in batch])
    run.jobs = station_jobs(run.plan, run.intake)


@flow(
    name="analyse",
    task_runner=ThreadPoolTaskRunner(max_workers=THREADS),
    validate_parameters=False,
    persist_result=False,
)
def analyse_flow(run: Run) -> None:
    _in_batches(
        analyse_stations, "Analysing stations", [job for job in run.jobs if run.plan.force or not job.cached.exists()]
    )
    with progress("Combining stations"):
        combine_stations(run)


@flow(name="publish", validate_parameters=False, persist_result=False)
def publish_flow(run: Run) -> str:
    with progress("Writing the release and its report"):
        return write_release(run)


@flow(name="refresh", persist_result=False)
def refresh(catalog: str = "raw_data/catalog.toml", warehouse: str = "warehouse", force: bool = False) -> str:
    """Turn a catalog's records into a published release."""
    run = Run(make_plan(load_catalog(Path(catalog)), Store(Path(warehouse).resolve()), force))
    ingest_flow(run)
    analyse_flow(run)
    return publish_flow(run)
