"""Which inputs differ between two releases, for each site that they could have moved."""

from collections import defaultdict

import pandas as pd

from windclimate.warehouse.release import Release
from windclimate.warehouse.store import Manifest

_MOST_LISTED = 6


class Causes:
    def __init__(self, old: Release, new: Release) -> None:
        def in_both(table: str) -> pd.DataFrame:
            return pd.concat([old.table(table), new.table(table)])

        before, after = old.manifest, new.manifest
        changed_files = _changed_keys(before["inputs"], after["inputs"])
        station_files = in_both("station_files")
        self._stations = in_both("stations")
        self._mapped_ids = in_both("map_stations").station_id.unique().tolist()
        self._changed_maps = _changed_entries(before, after, "map")
        self._changed_places = _changed_entries(before, after, "place")

        self._of_station: dict[str, list[str]] = defaultdict(list)
        changed_sources = _changed_entries(before, after, "source")
        for station_id, source_id, file in station_files[["station_id", "source_id", "file"]].to_numpy():
            if file in changed_files:
                self._of_station[station_id].append(file)
            if source_id in changed_sources:
                self._of_station[station_id].append(f"catalog source {source_id}")
        for station_id in _changed_entries(before, after, "station"):
            self._of_station[station_id].append(f"catalog station {station_id}")

        # Tracks, station lists and outlines belong to no one station. The catalog itself is the first input.
        catalog_files = {next(iter(before["inputs"])), next(iter(after["inputs"]))}
        self._shared_files = sorted(changed_files - set(station_files.file) - catalog_files)

        self._everywhere = []
        if before["settings"]["analysis"] != after["settings"]["analysis"]:
            self._everywhere.append("catalog [analysis]")
        if before.get("product_key") != after.get("product_key"):
            versions = f"{before['product_version']} to {after['product_version']}"
            self._everywhere.append(f"another build of windclimate ({versions})")

    def of(self, site_id: str, kind: str) -> str:
        causes = [cause for station_id in self._stations_of(site_id, kind) for cause in self._of_station[station_id]]
        if kind in ("place", "map"):
            causes += [f"catalog map {map_id}" for map_id in sorted(self._changed_maps)]
            if site_id in self._changed_places:
                causes.append(f"catalog place {site_id}")
        explained_by_its_files = kind == "station" and bool(causes)
        causes += self._everywhere
        if not explained_by_its_files:
            causes += self._shared_files

        causes = list(dict.fromkeys(causes))
        listed = ", ".join(causes[:_MOST_LISTED])
        if len(causes) > _MOST_LISTED:
            listed += f" and {len(causes) - _MOST_LISTED} more"
        return listed or "other stations or the catalog"

    def _stations_of(self, site_id: str, kind: str) -> list[str]:
        if kind == "station":
            return [site_id]
        if kind == "region":
            return list(self._stations.station_id[self._stations.region_id == site_id].unique())
        return list(self._mapped_ids)


def _changed_entries(before: Manifest, after: Manifest, table: str) -> set[str]:
    """The ids of the catalog's entries that came, went or changed."""
    old = {entry["id"]: entry for entry in before["settings"].get(table, [])}
    new = {entry["id"]: entry for entry in after["settings"].get(table, [])}
    return _changed_keys(old, new)


def _changed_keys(old: dict[str, object], new: dict[str, object]) -> set[str]:
    return {key for key in old | new if old.get(key) != new.get(key)}
