"""From a study's raw files to the model's two tables, with the estimates that need the raw files."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from spatialmw.config.base import Settings
from spatialmw.config.files import TableFile
from spatialmw.data.storage import labelled, read_json, read_parquet, write_json, write_parquet
from spatialmw.data.table import Column, read_table
from spatialmw.notes import Note, notes_to_records
from spatialmw.numerics.arrays import Floats
from spatialmw.places import id_key
from spatialmw.skills.model.describe import worker_regressions
from spatialmw.skills.model.economy import build_economy
from spatialmw.skills.readers.tables import ATTRIBUTES, ID, read_attributes, read_county_points, read_locations
from spatialmw.skills.settings import AMENITIES, SkillsData
from spatialmw.skills.steps.coast import with_coast
from spatialmw.skills.steps.microdata import locations_from_workers
from spatialmw.skills.steps.shipping import shipping_costs

AMENITY_COLUMNS = [Column(name, required=False, blanks=True) for name in AMENITIES]


class PrepareSettings(Settings):
    data: SkillsData
    data_dir: Path
    sigma: float
    simulated: bool


@dataclass(frozen=True)
class Prepared:
    locations: pd.DataFrame
    trade_costs: Floats
    record: dict[str, Any]  # notes, and any mode costs and regressions on workers

    def store(self, folder: Path) -> None:
        square = pd.DataFrame(self.trade_costs, self.locations["id"].rename("buyer"), self.locations["id"].to_numpy())
        write_parquet(folder / "locations.parquet", labelled(self.locations, self.record["simulated"]))
        write_parquet(folder / "trade_costs.parquet", square.reset_index())
        write_json(folder / "prepared.json", self.record)

    @classmethod
    def load(cls, folder: Path) -> "Prepared":
        costs = read_parquet(folder / "trade_costs.parquet").iloc[:, 1:].to_numpy()
        return cls(read_parquet(folder / "locations.parquet"), costs, read_json(folder / "prepared.json"))


def prepare(settings: PrepareSettings) -> Prepared:
    data, folder = settings.data, settings.data_dir
    record: dict[str, Any] = {"simulated": settings.simulated}
    counties, notes, workers, costs = pd.DataFrame(), list[Note](), None, None
    if data.microdata or data.shipments:
        counties, notes = read_county_points(data.counties.under(folder))
    if data.microdata:
        locations, workers, more = locations_from_workers(data.microdata, folder, counties)
    else:
        assert data.locations is not None
        source = data.locations.under(folder)
        extra = [*ATTRIBUTES, *AMENITY_COLUMNS]
        locations, more = read_locations(source, year=source.year, log_wages=source.log_wages, extra=extra)
    notes += more
    if data.attributes:
        locations, more = _with_attributes(locations, data.attributes.under(folder))
        notes += more
    if data.coast:
        locations, more = with_coast(locations, data.coast, folder)
        notes += more
    if data.shipments:
        width = data.great_circle.width_km
        modes, costs, more = shipping_costs(data.shipments, folder, counties, locations, width, settings.sigma)
        record |= modes
        notes += more
    economy = build_economy(locations, costs, data.great_circle)
    locations = locations.replace({"state": {"": np.nan}}).assign(remoteness=economy.remoteness(settings.sigma))
    if workers is not None:
        regressions, more = worker_regressions(workers, locations)
        record["regressions"] = regressions.to_dict("list")
        notes += more
    return Prepared(locations, economy.trade_costs, record | {"notes": notes_to_records([*notes, *economy.notes])})


def _with_attributes(locations: pd.DataFrame, source: TableFile) -> tuple[pd.DataFrame, list[Note]]:
    attributes, notes = read_attributes(source)
    attributes = attributes.join(read_table(source, [ID, *AMENITY_COLUMNS]).frame.set_index("id"))
    keys, known = locations["id"].map(id_key), attributes.index.map(id_key)
    if known.has_duplicates:  # only leading zeros tell some ids apart
        keys, known = locations["id"], attributes.index
    name, lacking, spare = source.path.name, int((~keys.isin(known)).sum()), int((~known.isin(keys)).sum())
    notes += [Note("warning", f"{name} has no row for some locations.", lacking, "locations")] if lacking else []
    notes += [Note("dropped", f"{name}: rows whose id is not a location.", spare, "rows")] if spare else []
    return locations.assign(**attributes.set_axis(known).reindex(keys).set_axis(locations.index)), notes
