"""Estimating ε on a zone's clean tables."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from spatialmw.city.model.economy import build_economy
from spatialmw.city.model.estimate import estimate_epsilon
from spatialmw.city.model.gmm import estimate_epsilon_gmm
from spatialmw.city.settings.parameters import Parameters
from spatialmw.data.storage import read_json, read_parquet
from spatialmw.econometrics.fit import Fit
from spatialmw.errors import ConvergenceError, NotIdentifiedError, SpatialMWError

ASSUMED_UNEMPLOYMENT = (
    "GMM needs low-wage unemployment measured in each year; assumed ratios bias it badly. Set inputs.microdata."
)


def estimate_zone(
    folder: Path, housing_share: float, jackknife: bool = False, intervals: bool = False, by_year: bool = False
) -> dict[str, Any]:
    """ε pooled over the zone's years, and under `gmm` the second estimate.

    Either may be the reason why there is none, since the config may supply ε. `jackknife` replaces the clustered
    error; `intervals` keeps it, and adds the jackknife's under that name. `by_year` adds each year's own estimate.
    """
    locations = read_parquet(folder / "locations.parquet")
    flows, labor = (read_parquet(folder / f"{name}_by_year.parquet").groupby("year") for name in ("flows", "labor"))
    economies = [build_economy(frame, locations, labor.get_group(year)) for year, frame in flows]
    parameters = Parameters(housing_share=housing_share)
    gmm: dict[str, Any] = {"estimate": None, "reason": ASSUMED_UNEMPLOYMENT}
    if len(economies) == 1 or read_json(folder / "zone.json")["from_microdata"]:  # microdata would not mend one year
        gmm = _record(lambda: estimate_epsilon_gmm(economies, parameters), NotIdentifiedError, ConvergenceError)
    record = _record(lambda: estimate_epsilon(economies, jackknife=jackknife), NotIdentifiedError) | {"gmm": gmm}
    if by_year:
        record["by_year"] = [
            {"year": int(year), **_record(partial(estimate_epsilon, economy, jackknife=jackknife), NotIdentifiedError)}
            for year, economy in zip(flows.groups, economies, strict=True)
        ]
    if intervals:
        record["jackknife"] = _record(lambda: estimate_epsilon(economies, jackknife=True), NotIdentifiedError)
    return record


def estimate_or_explain(folder: Path, housing_share: float) -> dict[str, Any]:
    """As `estimate_zone`, for one zone of many, whose failure must not stop the others."""
    try:
        return estimate_zone(folder, housing_share, jackknife=True)
    except SpatialMWError as error:
        none = {"estimate": None, "reason": str(error)}
        return none | {"gmm": none}


def _record(estimate: Callable[[], Fit], *excused: type[SpatialMWError]) -> dict[str, Any]:
    try:
        return estimate().tidy().drop(columns="term").to_dict("records")[0]
    except excused as error:
        return {"estimate": None, "reason": str(error)}
