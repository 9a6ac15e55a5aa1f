"""A zone's stored economy, and the ε to solve it with."""

from pathlib import Path
from typing import Any

from spatialmw.city.model.economy import Economy, build_economy
from spatialmw.city.model.pooled import split_years
from spatialmw.city.settings.parameters import Parameters
from spatialmw.data.storage import read_json, read_parquet
from spatialmw.errors import InputError
from spatialmw.notes import Note


def stored_economy(folder: Path, years: int = 1) -> Economy:
    """With the flows of its latest `years`."""
    flows, locations, labor = (read_parquet(folder / f"{name}.parquet") for name in ("flows", "locations", "labor"))
    earlier = split_years(read_parquet(folder / "flows_by_year.parquet"), years)[1] if years > 1 else None
    return build_economy(flows, locations, labor, earlier)


def separation_rates(folder: Path) -> dict[str, float]:
    """By group, for those that have one of their own."""
    return dict(read_json(folder / "zone.json").get("separation_rates", {}))


def with_estimate(parameters: Parameters, estimate: dict[str, Any]) -> tuple[Parameters, Note]:
    """`parameters` with the estimated ε, and a note that says so."""
    if estimate["estimate"] is None:
        raise InputError(estimate["reason"])
    if estimate["estimate"] <= 1:
        raise InputError(
            f"epsilon is estimated at {estimate['estimate']:.2f}, and the model needs more than 1. Check the "
            "locations' lat and lon, or set parameters.epsilon."
        )
    text = (
        f"ε = {estimate['estimate']:.2f} (standard error {estimate['std_error']:.2f}) is estimated from how "
        "commuting falls with distance, by Poisson maximum likelihood."
    )
    return parameters.replace(epsilon=estimate["estimate"]), Note("assumed", text)


def zone_parameters(folder: Path, parameters: Parameters) -> tuple[Parameters, list[Note]]:
    if parameters.epsilon is not None:
        return parameters, []
    estimated, note = with_estimate(parameters, read_json(folder / "epsilon.json"))
    return estimated, [note]
