"""Which design speeds moved between two releases."""

import pandas as pd

from windclimate.warehouse.causes import Causes
from windclimate.warehouse.release import Release

_SITE_KEYS = ["site_id", "site_kind", "return_period_yr"]
_NODE_KEYS = ["map_id", "return_period_yr", "latitude", "longitude"]
_SAME_MS = 1e-9


def moved_speeds(old: Release, new: Release) -> pd.DataFrame:
    """One row for each 3 s speed that moved, came or went: old_ms, new_ms, change (a share) and causes."""
    sites = _site_speeds(old, "old_ms").merge(_site_speeds(new, "new_ms"), how="outer")
    rows = pd.concat([sites, _largest_grid_moves(old, new)], ignore_index=True)
    rows = rows.assign(change=rows.new_ms / rows.old_ms.where(rows.old_ms > 0) - 1)
    unmoved = (rows.new_ms - rows.old_ms).abs() < _SAME_MS
    rows = rows[~unmoved]
    causes = Causes(old, new)
    kinds = rows.groupby("site_id").site_kind.first()
    causes_by_site = {site_id: causes.of(str(site_id), kind) for site_id, kind in kinds.items()}
    return rows.assign(causes=rows.site_id.map(causes_by_site))


def _site_speeds(release: Release, name: str) -> pd.DataFrame:
    gusts = release.table("design_speeds").query("averaging_s == 3").astype({"site_id": object, "site_kind": object})
    return gusts[_SITE_KEYS].assign(**{name: gusts.speed_ms})


def _node_speeds(release: Release, name: str) -> pd.DataFrame:
    grid = release.table("grid").astype({"map_id": object})
    return grid[_NODE_KEYS].assign(**{name: grid.speed_ms})


def _largest_grid_moves(old: Release, new: Release) -> pd.DataFrame:
    """For each map and return period, the node that moved most among those in both releases."""
    nodes = _node_speeds(old, "old_ms").merge(_node_speeds(new, "new_ms"))
    by_size_of_move = nodes.iloc[(nodes.new_ms - nodes.old_ms).abs().argsort()]
    largest = by_size_of_move.drop_duplicates(["map_id", "return_period_yr"], keep="last").sort_values(_NODE_KEYS)
    names = [f"{node.map_id} at {node.latitude:g}, {node.longitude:g}" for node in largest.itertuples()]
    return largest.assign(site_id=names, site_kind="map").drop(columns=["map_id", "latitude", "longitude"])


def large_moves(moves: pd.DataFrame, share: float) -> list[str]:
    """A warning for each site that lost its speeds, or moved by more than `share`."""
    warnings = []
    still_published = moves.site_id[moves.new_ms.notna()]
    for row in moves[~moves.site_id.isin(still_published)].drop_duplicates("site_id").itertuples():
        warnings.append(f"{row.site_id} no longer has V{row.return_period_yr}. Cause: {row.causes}.")
    large = moves[moves.change.abs() > share].sort_values("change", key=abs, ascending=False)
    for row in large.drop_duplicates("site_id").itertuples():
        warnings.append(
            f"V{row.return_period_yr} of {row.site_id} moved by "
            f"{row.change:+.1%}, to {row.new_ms:.1f} m/s. Cause: {row.causes}."
        )
    return warnings
