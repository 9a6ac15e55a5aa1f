"""From their yearly flows to the clean tables of every treated zone."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from spatialmw.city.steps.zone_tables import Sources, TableSettings, ZoneTables, build_tables
from spatialmw.data.storage import read_json, read_parquet, write_json
from spatialmw.data.zone_flows import read_zones
from spatialmw.errors import InputError


def build_zones(folder: Path, settings: TableSettings, sources: Sources | None = None) -> None:
    """From LODES. `sources` saves reading them again."""
    blocks = read_parquet(folder / "blocks.parquet").query("zone != ''")
    stored = {year: read_zones(folder, year) for year in settings.years}
    read, last = sources or Sources.read(settings), max(settings.years)

    def build(key: str) -> ZoneTables | str:
        if empty := ", ".join(stored[last][key].unpublished):
            return f"{empty} holds no flows: {last} was not published."
        yearly = {year: zones[key] for year, zones in stored.items()}
        return build_tables(blocks[blocks["zone"] == key], yearly, read, [])

    store_zones(folder, read_json(folder / "zones.json")["zones"], build)


def store_zones(folder: Path, zones: dict[str, Any], build: Callable[[str], ZoneTables | str]) -> None:
    """Each zone's tables in zones/<zone>, and in built.json their records, or the reason that `build` gives instead."""
    records, skipped = {}, []
    (folder / "zones").mkdir(parents=True, exist_ok=True)
    for key, zone in zones.items():
        try:
            tables = build(key)
        except InputError as error:
            raise InputError(f"The zone of {zone['name']}: {error}") from None
        if isinstance(tables, str):
            skipped.append({"name": zone["name"], "reason": tables})
        else:
            tables.write(folder / "zones" / key)
            records[key] = zone | tables.record
    write_json(folder / "built.json", {"zones": records, "skipped": skipped})
