"""Which design speeds moved between two releases, and which inputs moved them."""

import pandas as pd

from windclimate.warehouse.release import Release

_KEYS = ["site_id", "site_kind", "return_period_yr"]
_SAME = 1e-9


def moved_speeds(old: Release, new: Release) -> pd.DataFrame:
    """One row for each 3 s speed that moved, came or went: old_ms, new_ms, change (a share) and causes."""
    before, after = (
        release.table("design_speeds").query("averaging_s == 3").astype({"site_id": object, "site_kind": object})
        for release in (old, new)
    )
    rows = before[_KEYS].assign(old_ms=before.speed_ms).merge(after[_KEYS].assign(new_ms=after.speed_ms), how="outer")
    rows = pd.concat([rows, _largest_grid_moves(old, new)], ignore_index=True)
    rows = rows.assign(change=rows.new_ms / rows.old_ms.where(rows.old_ms > 0) - 1)
    rows = rows[~((rows.new_ms - rows.old_ms).abs() < _SAME)]
    causes = _Causes(old, new)
    by_site = {
        site: causes.of(site, kind) for site, kind in rows.groupby("site_id").site_kind.first().to_dict().items()
    }
    return rows.assign(causes=rows.site_id.map(by_site))


def _largest_grid_moves(old: Release, new: Release) -> pd.DataFrame:
    """For each map and return period, the node that moved most among those in both releases."""
    keys = ["map_id", "return_period_yr", "latitude", "longitude"]
    before, after = (release.table("grid").astype({"map_id": object}) for release in (old, new))
    nodes = before[keys].assign(old_ms=before.speed_ms).merge(after[keys].assign(new_ms=after.speed_ms))
    nodes = nodes.iloc[(nodes.new_ms - nodes.old_ms).abs().argsort()].drop_duplicates(keys[:2], keep="last")
    nodes = nodes.sort_values(keys)
    names = [f"{row.map_id} at {row.latitude:g}, {row.longitude:g}" for row in nodes.itertuples()]
    return nodes.assign(site_id=names, site_kind="map").drop(columns=["map_id", *keys[2:]])


def large_moves(moves: pd.DataFrame, share: float) -> list[str]:
    """A warning for each site that moved by more than `share`, or lost its speeds."""
    lost = moves[~moves.site_id.isin(moves.site_id[moves.new_ms.notna()])].drop_duplicates("site_id")
    large = moves[moves.change.abs() > share].sort_values("change", key=abs, ascending=False).drop_duplicates("site_id")
    warnings = [
        f"{row.site_id} no longer has V{row.return_period_yr}. Cause: {row.causes}." for row in lost.itertuples()
    ]
    return warnings + [
        f"V{row.return_period_yr} of {row.site_id} moved by "
        f"{row.change:+.1%}, to {row.new_ms:.1f} m/s. Cause: {row.causes}."
        for row in large.itertuples()
    ]


class _Causes:
    def __init__(self, old: Release, new: Release) -> None:
        def both(name: str) -> pd.DataFrame:
            return pd.concat([old.table(name), new.table(name)])

        before, after = old.manifest, new.manifest
        changed = {
            name
            for name in before["inputs"] | after["inputs"]
            if before["inputs"].get(name) != after["inputs"].get(name)
        }
        self._entries = {
            kind: _changed_ids(before["settings"].get(kind, []), after["settings"].get(kind, []))
            for kind in ("source", "station", "map", "place")
        }
        files, self._stations = both("station_files"), both("stations")
        self._of_station: dict[str, list[str]] = {}
        for station_id, source_id, file in files[["station_id", "source_id", "file"]].to_numpy():
            own = self._of_station.setdefault(station_id, [])
            own += [file] * (file in changed) + [f"catalog source {source_id}"] * (source_id in self._entries["source"])
        for station_id in self._entries["station"]:
            self._of_station.setdefault(station_id, []).append(f"catalog station {station_id}")
        self._mapped = both("map_stations").station_id.unique().tolist()
        # Tracks, station lists and outlines belong to no one station. The catalog itself is the first input.
        self._shared = sorted(
            changed - set(files.file) - {next(iter(manifest["inputs"])) for manifest in (before, after)}
        )
        self._everywhere = ["catalog [analysis]"] * (before["settings"]["analysis"] != after["settings"]["analysis"])
        if before.get("product_key") != after.get("product_key"):
            self._everywhere.append(
                f"another build of windclimate ({before['product_version']} to {after['product_version']})"
            )

    def of(self, site_id: object, kind: str) -> str:
        in_region = (
            self._stations.station_id[self._stations.region_id == site_id].unique().tolist() if kind == "region" else []
        )
        members = {"station": [site_id], "region": in_region, "place": self._mapped, "map": self._mapped}[kind]
        causes = [cause for member in members for cause in self._of_station.get(member, [])]
        if kind in ("place", "map"):
            causes += [f"catalog map {name}" for name in sorted(self._entries["map"])]
            causes += [f"catalog place {site_id}"] * (site_id in self._entries["place"])
        causes = list(
            dict.fromkeys(causes + self._everywhere + (self._shared if kind != "station" or not causes else []))
        )
        return (
            ", ".join(causes[:6]) + (f" and {len(causes) - 6} more" if len(causes) > 6 else "")
            or "other stations or the catalog"
        )


def _changed_ids(before: list[dict[str, object]], after: list[dict[str, object]]) -> set[str]:
    old, new = ({str(entry["id"]): entry for entry in entries} for entries in (before, after))
    return {name for name in old | new if old.get(name) != new.get(name)}
