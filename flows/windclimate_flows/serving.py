"""The refresh as a scheduled deployment."""

from prefect.client.schemas.schedules import CronSchedule
from prefect.settings import get_current_settings
from prefect.types.entrypoint import EntrypointType

from windclimate import InputError
from windclimate_flows.flows import refresh
from windclimate_flows.server import require_server


def serve(name: str, cron: str, parameters: dict[str, object]) -> None:
    try:
        CronSchedule(cron=cron)
    except ValueError:
        raise InputError(
            f"Cannot read the cron expression '{cron}'. \"0 6 1 * *\" is 06:00 on each month's first day."
        ) from None
    if not get_current_settings().api.url:
        raise InputError(
            "A schedule needs a Prefect server. Run `prefect server start` and set PREFECT_API_URL to its address, "
            "or call `windclimate refresh` from cron."
        )
    require_server()
    refresh.serve(name, cron=cron, parameters=parameters, limit=1, entrypoint_type=EntrypointType.MODULE_PATH)
