"""From a survey's journeys to commuting flows that add up to each workplace's jobs (appendix B.2)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from spatialmw.commuting.model.economy import flow_matrix
from spatialmw.econometrics.fit import Fit
from spatialmw.econometrics.linear import fit_linear
from spatialmw.errors import InputError, NotIdentifiedError, list_some
from spatialmw.notes import Note
from spatialmw.numerics.distance import haversine_km
from spatialmw.places import Places


@dataclass(frozen=True)
class Cleaned:
    flows: pd.DataFrame
    fit: Fit  # eq. 105
    notes: tuple[Note, ...]

    def tidy(self) -> pd.DataFrame:
        return self.flows.copy()


def clean_flows(journeys: pd.DataFrame, locations: pd.DataFrame, longest_km: float = 120.0) -> Cleaned:
    """Hand business trips back to each residence's commutes, then scale each workplace to its `jobs`."""
    places = Places.from_frame(locations)
    pairs, ids = flow_matrix(journeys, places).tocoo(), np.array(places.ids)
    home, work, away = pairs.row, pairs.col, pairs.row != pairs.col
    km = haversine_km(places.lat[home], places.lon[home], places.lat[work], places.lon[work])
    near, log_km = km <= longest_km, np.log(np.where(km > 0, km, np.nan))
    rows = {"home": home, "work": work, "log_workers": np.log(pairs.data), "log_km": log_km, "near": 1.0 * near}
    rows["near_log_km"] = near * log_km
    fit = fit_linear(
        pd.DataFrame(rows)[away], "log_workers", ["log_km", "near", "near_log_km"], effects=["home", "work"]
    )
    if np.isnan(fit.coefficients).any():
        raise NotIdentifiedError(
            f"Business trips cannot be told from commutes without flows on both sides of {longest_km:g} km. "
            "Change longest_commute_km."
        )
    business = np.exp(-fit.coefficient("near") - fit.coefficient("near_log_km") * np.nan_to_num(log_km))
    kept = pairs.data * np.where(away, near * np.clip(1 - business, 0, 1), 1.0)
    commuters = sparse.coo_array((kept, pairs.coords), pairs.shape)
    for axis, lacking in enumerate(("works", "lives")):
        if (empty := commuters.sum(axis=axis) == 0).any():
            raise InputError(f"No commuter {lacking} in {list_some(ids[empty])}. Use flows with the same counties.")
    workers = kept * (pairs.sum(axis=1) / commuters.sum(axis=1))[home]
    workers *= (locations["jobs"].to_numpy() / np.bincount(work, workers))[work]
    moved = (
        f"Business trips (all beyond {longest_km:g} km, and a fitted share within) went to the home county's commutes."
    )
    scaled = "Each workplace's flows were scaled to its jobs, which count second jobs and proprietors. Net jobs added:"
    notes = (
        Note("imputed", moved, round(pairs.sum() - kept.sum()), "workers"),
        Note("imputed", scaled, round(workers.sum() - pairs.sum()), "jobs"),
    )
    flows = pd.DataFrame({"residence": ids[home], "workplace": ids[work], "workers": workers})
    return Cleaned(flows[workers > 0].reset_index(drop=True), fit, notes)
