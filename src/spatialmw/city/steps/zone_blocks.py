"""From the crosswalks to the blocks of one zone."""

from collections.abc import Callable
from pathlib import Path

import pandas as pd

from spatialmw.city.steps.areas import crosswalk_names, with_codes
from spatialmw.config.base import Settings
from spatialmw.config.files import TableFile
from spatialmw.config.geography import Extent
from spatialmw.data.blocks import assign_blocks
from spatialmw.data.commuting_zones import counties_around, read_commuting_zones
from spatialmw.data.lodes import COUNTY_OF_BLOCK, read_crosswalk
from spatialmw.notes import Note

ReadCrosswalk = Callable[[Path, int], pd.DataFrame]


class BlockSettings(Settings):
    crosswalks: tuple[Path, ...]
    version: int
    county_from: str
    extent: Extent
    commuting_zones: TableFile | None


def zone_blocks(settings: BlockSettings, read: ReadCrosswalk = read_crosswalk) -> tuple[pd.DataFrame, list[Note]]:
    crosswalk = pd.concat([read(path, settings.version) for path in settings.crosswalks], ignore_index=True)
    extent, notes = with_codes(settings.extent, *crosswalk_names([crosswalk])), list[Note]()
    counties = list(extent.counties) if extent.counties else None
    if extent.commuting_zone_of and settings.commuting_zones:
        zones = read_commuting_zones(settings.commuting_zones)
        coded = (crosswalk["block"] // COUNTY_OF_BLOCK).drop_duplicates().astype(str).str.zfill(5)
        known = set(coded if settings.county_from == "block_code" else crosswalk["county"])
        # A crosswalk may put a few blocks in a neighbouring state's county.
        known = {county for county in known if county[:2] in set(coded.str[:2])}
        counties, notes = counties_around(zones, extent.commuting_zone_of, known)
    blocks, more = assign_blocks(crosswalk, extent, counties, settings.county_from)
    return blocks, [*notes, *more]
