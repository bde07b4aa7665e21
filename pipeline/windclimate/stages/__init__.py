"""The main job as plain functions: plan, ingest, analyse stations, analyse the network, publish."""
