"""The blocks of all a study's zones, from one reading of the crosswalks."""

from functools import cache
from pathlib import Path

from spatialmw.city.many.steps.zones import FindSettings, find_zones
from spatialmw.city.steps.naming import in_zone
from spatialmw.city.steps.zone_blocks import BlockSettings, ReadCrosswalk, zone_blocks
from spatialmw.config.base import Settings
from spatialmw.data.lodes import read_crosswalk
from spatialmw.data.storage import write_json, write_parquet
from spatialmw.notes import notes_to_records


class StudyBlocks(Settings):
    zones: dict[str, BlockSettings]
    many: FindSettings | None


def store_blocks(city: Path, settings: StudyBlocks) -> None:
    # Many cities alone hold one state's crosswalk at a time.
    read: ReadCrosswalk = cache(read_crosswalk) if settings.zones else read_crosswalk
    for name, zone in settings.zones.items():
        with in_zone(name):
            blocks, notes = zone_blocks(zone, read)
        write_parquet(city / "zones" / name / "blocks.parquet", blocks)
        write_json(city / "zones" / name / "blocks.json", {"notes": notes_to_records(notes)})
    if settings.many:
        found = find_zones(settings.many, read)
        write_parquet(city / "many/blocks.parquet", found.blocks)
        write_json(city / "many/zones.json", found.record)
