"""Estimating ε on a zone's clean tables."""

from pathlib import Path
from typing import Any

from spatialmw.city.economy import build_economy
from spatialmw.city.estimate import estimate_epsilon
from spatialmw.data.storage import read_parquet
from spatialmw.errors import NotIdentifiedError


def estimate_zone(folder: Path) -> dict[str, Any]:
    """ε pooled over the zone's years; or the reason why there is none, since the config may supply it."""
    locations = read_parquet(folder / "locations.parquet")
    flows, labor = (read_parquet(folder / f"{name}_by_year.parquet").groupby("year") for name in ("flows", "labor"))
    economies = [build_economy(frame, locations, labor.get_group(year)) for year, frame in flows]
    try:
        return estimate_epsilon(economies).tidy().drop(columns="term").to_dict("records")[0]
    except NotIdentifiedError as error:
        return {"estimate": None, "reason": str(error)}
