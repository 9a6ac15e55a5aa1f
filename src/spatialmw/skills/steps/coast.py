"""Each location's distance to the coast, from a file of shapes."""

from pathlib import Path

import pandas as pd

from spatialmw.errors import InputError
from spatialmw.files import require_file
from spatialmw.notes import Note
from spatialmw.skills.model.coast import coast_km
from spatialmw.skills.settings import Coast


def with_coast(locations: pd.DataFrame, coast: Coast, folder: Path) -> tuple[pd.DataFrame, list[Note]]:
    import pyogrio
    import shapely

    if "coast_km" in locations:
        raise InputError("The locations have `coast_km` already. Remove that column, or skills.data.coast.")
    require_file(path := folder / coast.path.expanduser())
    try:  # not `read_boundaries`, since a coastline has no ids
        shapes = shapely.from_wkb(pyogrio.raw.read(path, columns=[])[2])
    except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError):
        shapes = None
    if shapes is None or not abs(shapely.total_bounds(shapes)).max() <= 360:
        raise InputError(
            f"{path} has no shapes in longitude and latitude. Give a zipped shapefile or GeoJSON that does."
        )
    km = coast_km(shapes, coast.inland, locations["lat"].to_numpy(float), locations["lon"].to_numpy(float))
    text = f"Distance to the coast is from a location's point to the nearest shore in {path.name}."
    return locations.assign(coast_km=km), [Note("assumed", text)]
