"""The clean tables of all a study's zones, from one reading of the county files."""

from pathlib import Path

from spatialmw.city.many.steps.tables import build_zones
from spatialmw.city.steps.naming import in_zone
from spatialmw.city.steps.zone_tables import Sources, TableSettings, zone_tables
from spatialmw.config.base import Settings


class StudyTables(Settings):
    tables: TableSettings
    zones: dict[str, str]  # each one's centres
    many: str | None  # and those of many_cities


def store_zone_tables(city: Path, settings: StudyTables) -> None:
    sources = Sources.read(settings.tables)
    for name, centres in settings.zones.items():
        with in_zone(name):
            zone_tables(city / "zones" / name, sources.with_centres(centres)).write(city / "zones" / name)
    if settings.many:
        build_zones(city / "many", settings.tables, sources.with_centres(settings.many))
