"""From their yearly flows to the clean tables of every treated zone."""

from pathlib import Path

from spatialmw.city.steps.zone_tables import Sources, TableSettings, build_tables
from spatialmw.data.storage import read_json, read_parquet, write_json
from spatialmw.data.zone_flows import read_zones
from spatialmw.errors import InputError


def build_zones(folder: Path, settings: TableSettings) -> None:
    """Each zone's tables in zones/<zone>, and in built.json their records and the zones that have none."""
    blocks = read_parquet(folder / "blocks.parquet").query("zone != ''")
    stored = {year: read_zones(folder, year) for year in settings.years}
    sources, last = Sources.read(settings), max(settings.years)
    records, skipped = {}, []
    (folder / "zones").mkdir(exist_ok=True)
    for key, zone in read_json(folder / "zones.json")["zones"].items():
        yearly = {year: zones[key] for year, zones in stored.items()}
        if empty := ", ".join(yearly[last].unpublished):
            skipped.append({"name": zone["name"], "reason": f"{empty} holds no flows: {last} was not published."})
            continue
        try:
            tables = build_tables(blocks[blocks["zone"] == key], yearly, sources, [])
        except InputError as error:
            raise InputError(f"The zone of {zone['name']}: {error}") from None
        tables.write(folder / "zones" / key)
        records[key] = zone | tables.record
    write_json(folder / "built.json", {"zones": records, "skipped": skipped})
