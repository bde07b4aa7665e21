"""How windclimate's work is started: Prefect flows, their schedule and the command line."""

import os

# Prefect sends usage data unless told otherwise before it is first imported.
os.environ.update(
    DO_NOT_TRACK="1", PREFECT_SERVER_ANALYTICS_ENABLED="false", PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY="false"
)
