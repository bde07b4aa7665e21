# For teams with Prefect workers. Set the work pool and the two paths, then run `prefect deploy --all`.
# The workers need windclimate installed, and both paths mounted.
name: windclimate

pull:
  - prefect.deployments.steps.set_working_directory:
      directory: .

deployments:
  - name: monthly
    entrypoint: windclimate_flows.flows.refresh
    parameters:
      catalog: /srv/windclimate/raw_data/catalog.toml
      warehouse: /srv/windclimate/warehouse
    schedules:
      - cron: "0 6 1 * *"
        timezone: UTC
    concurrency_limit: 1
    work_pool:
      name: default
      job_variables:
        env:
          DO_NOT_TRACK: "1"
          PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY: "false"
