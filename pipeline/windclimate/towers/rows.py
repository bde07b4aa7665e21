"""The rows that a tower publishes."""

from windclimate.towers.analysis import TowerResult
from windclimate.warehouse.tables import Tables


def add_tower(tables: Tables, station_id: str, tower: TowerResult) -> None:
    for name in tower.tables.names():
        tables.append(name, tower.tables.arrow(name))
