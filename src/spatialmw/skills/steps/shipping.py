"""Mode costs from the Commodity Flow Survey, and the trade costs that they imply between locations."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from spatialmw.data.cfs import MODES, read_area_flows, read_county_areas
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Floats
from spatialmw.skills.model.economy import kilometres
from spatialmw.skills.model.modes import compare_mode_costs, estimate_mode_costs
from spatialmw.skills.model.routes import Raster, least_cost_km
from spatialmw.skills.readers.raster import read_cost_grid
from spatialmw.skills.settings import Shipments
from spatialmw.skills.steps.microdata import area_points


def mode_distances(rasters: Mapping[str, Raster], points: pd.DataFrame, width_km: float) -> dict[str, Floats]:
    """In widths of the country. A mode without a raster goes straight."""
    lat, lon = points["lat"].to_numpy(float), points["lon"].to_numpy(float)
    return {
        mode: (least_cost_km(rasters[mode], lat, lon) if mode in rasters else kilometres(lat, lon)) / width_km
        for mode in MODES
    }


def shipping_costs(
    settings: Shipments, folder: Path, counties: pd.DataFrame, locations: pd.DataFrame, width_km: float, sigma: float
) -> tuple[dict[str, Any], Floats | None, list[Note]]:
    """The estimates, and the trade costs: None without rasters, which identify the level of mode costs."""
    flows = read_area_flows(settings.flows.under(folder))
    members = read_county_areas(settings.areas.under(folder), settings.year)
    shipped = members.frame["area"].isin(flows.frame[["origin", "destination"]].stack())
    points, notes = area_points(members.frame[shipped], counties, members.path.name)
    ends = []
    for end in ("origin", "destination"):
        ends.append(points.index.get_indexer(flows.frame[end]))
        if (ends[-1] < 0).any():
            row = flows.frame.index[ends[-1].argmin()]
            raise flows.error(row, f"{end} {flows.frame[end][row]} has no county in {members.path}. Add its counties.")
    rasters: dict[str, Raster] = {
        mode: Raster(*read_cost_grid(folder / path.expanduser()), name=str(path))
        for mode, path in settings.rasters.items()
    }
    between = {mode: far[ends[0], ends[1]] for mode, far in mode_distances(rasters, points, width_km).items()}
    modes = estimate_mode_costs(flows.frame, between, sigma)
    notes += [Note("read", f"{flows.path.name}, as shipments by mode.", len(flows.frame), "pairs")]
    notes += [*flows.notes, *members.notes, *modes.notes]
    record: dict[str, Any] = {"modes": modes.tidy().to_dict("list"), "distance_cost": modes.distance_cost}
    if not rasters:
        return record, None, notes
    variants, failed = compare_mode_costs(flows.frame, between)
    record["mode_variants"] = variants.to_dict("list")
    straight = [mode for mode in MODES if mode not in rasters]
    text = "Trade costs are the expected cost over modes along least-cost routes, rescaled so that the smallest is 1."
    notes.append(Note("assumed", text + (f" Going straight: {', '.join(straight)}." if straight else "")))
    return record, modes.trade_costs(mode_distances(rasters, locations, width_km)), notes + failed
