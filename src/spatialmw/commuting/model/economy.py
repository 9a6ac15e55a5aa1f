"""The observed economy: commuting flows, wages, and trade shares under which it is an equilibrium."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import sparse

from spatialmw.commuting.model.trade import balance, goods_market, trade_kernel
from spatialmw.commuting.settings import Parameters
from spatialmw.errors import ConvergenceError, InputError
from spatialmw.limits import require_locations
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Floats
from spatialmw.places import Places, refuse_rows, require_columns

ROUNDING = 1e-6  # a relative gap that the digits in a file can explain
ROW_SUM_SLACK = 0.01
MOST_LOCATIONS, BYTES_PER_PAIR = 20_000, 40  # trade links every pair; the sweep needs the most


@dataclass(frozen=True)
class Economy:
    places: Places
    flows: sparse.csr_array  # workers, [residence, workplace]
    wage: Floats
    deficit: Floats
    trade: Floats  # shares of spending, [buyer, seller]
    supply: Floats | None  # the sellers' factors, where the shares were fitted to distance
    notes: tuple[Note, ...] = ()

    @cached_property
    def jobs(self) -> Floats:
        return self.flows.sum(axis=0)

    @cached_property
    def residents(self) -> Floats:
        return self.flows.sum(axis=1)

    @cached_property
    def income(self) -> Floats:
        """Of all of a location's residents."""
        return self.flows @ self.wage

    @property
    def spending(self) -> Floats:
        return self.income + self.deficit

    @property
    def wage_bill(self) -> Floats:
        return self.wage * self.jobs

    def tables(self) -> dict[str, pd.DataFrame]:
        """`flows` and `locations`, from which `build_economy` makes this economy again without refitting."""
        places, pairs, ids = self.places, self.flows.tocoo(), np.array(self.places.ids)
        columns = {"id": ids, "name": places.names, "lat": places.lat, "lon": places.lon, "land_area": places.land}
        columns |= {"wage": self.wage, "deficit": self.deficit, "supply": self.supply}
        return {
            "flows": pd.DataFrame({"residence": ids[pairs.row], "workplace": ids[pairs.col], "workers": pairs.data}),
            "locations": pd.DataFrame(columns).dropna(axis=1, how="all"),
        }


def build_economy(
    flows: pd.DataFrame,
    locations: pd.DataFrame,
    parameters: Parameters | None = None,
    trade_shares: Floats | None = None,
) -> Economy:
    """`trade_shares` is [buyer, seller] in the order of `locations`. Without it, trade is fitted to distance."""
    require_columns(locations, "locations", ["id", "wage"])
    require_locations("The commuting model", len(locations), MOST_LOCATIONS, BYTES_PER_PAIR)
    places = _places(locations, needs_geography=trade_shares is None)
    wage = locations["wage"].to_numpy(float)
    refuse_rows(locations, "locations", ~((wage > 0) & np.isfinite(wage)), "wage must be above zero. Correct it.")
    matrix = flow_matrix(flows, places)
    for axis, lacking in enumerate(("nobody works", "no worker lives")):
        problem = f"{lacking} in {{id}}. Add its flows, or merge it with a neighbour."
        refuse_rows(locations, "locations", matrix.sum(axis=axis) == 0, problem)
    income, sales = matrix @ wage, wage * matrix.sum(axis=0)
    deficit, notes = _deficit(locations, income)
    if trade_shares is None:
        trade = trade_kernel(places, parameters or Parameters())
        start = locations["supply"].to_numpy(float) if "supply" in locations else sales / sales.mean()
        return Economy(places, matrix, wage, deficit, trade, balance(trade, sales, income + deficit, start), notes)
    trade, more = _balanced_shares(trade_shares, places, sales, income + deficit)
    return Economy(places, matrix, wage, deficit, trade, None, (*notes, *more))


def flow_matrix(flows: pd.DataFrame, places: Places) -> sparse.csr_array:
    require_columns(flows, "flows", ["residence", "workplace", "workers"])
    home, work = (places.positions(flows, "flows", column) for column in ("residence", "workplace"))
    workers = flows["workers"].to_numpy(float)
    refuse_rows(flows, "flows", ~((workers >= 0) & np.isfinite(workers)), "workers must be zero or more. Correct it.")
    repeated = pd.Index(home * len(places) + work).duplicated()
    refuse_rows(flows, "flows", repeated, "{residence} to {workplace} appears twice. Keep one row for each pair.")
    matrix = sparse.csr_array((workers, (home, work)), shape=(len(places), len(places)))
    matrix.eliminate_zeros()
    return matrix


def _places(locations: pd.DataFrame, needs_geography: bool) -> Places:
    for column in ("lat", "lon", "land_area"):
        if needs_geography and column not in locations:
            source = locations.attrs.get("source", "locations")
            raise InputError(
                f"{source} has no column '{column}'. Add it, map it with `columns: {{{column}: YOUR_HEADER}}`, "
                "or give `trade_shares`."
            )
    if "lat" in locations and "lon" in locations:
        return Places.from_frame(locations)
    unknown = np.full(len(locations), np.nan)
    return replace(Places.from_frame(locations.assign(lat=0, lon=0)), lat=unknown, lon=unknown)


def _deficit(locations: pd.DataFrame, income: Floats) -> tuple[Floats, tuple[Note, ...]]:
    deficit = locations["deficit"].to_numpy(float) if "deficit" in locations else np.zeros_like(income)
    problem = "a deficit of {deficit} leaves nothing to spend. Give it in the units of wage times workers."
    refuse_rows(locations, "locations", ~(np.isfinite(deficit) & (income + deficit > 0)), problem)
    gap = deficit.sum() / income.sum()
    if abs(gap) > ROUNDING:
        source = locations.attrs.get("source", "locations")
        raise InputError(f"{source}: the deficits sum to {deficit.sum():,.6g}. Make them sum to zero.")
    notes = (Note("assumed", "Deficits are fixed in money, with the total wage bill as the unit."),)
    return deficit - gap * income, notes if deficit.any() else ()


def _balanced_shares(shares: Floats, places: Places, sales: Floats, spending: Floats) -> tuple[Floats, list[Note]]:
    trade = np.array(shares, dtype=float, order="C")
    if trade.shape != (len(places), len(places)) or not (trade >= 0).all():
        raise InputError("trade_shares needs a row and a column for each location, with no share below zero.")
    totals = trade.sum(axis=1)
    if abs(totals[worst := np.abs(totals - 1).argmax()] - 1) > ROW_SUM_SLACK:
        raise InputError(
            f"trade_shares: the row of {places.ids[worst]} sums to {totals[worst]:.4g}, not 1. "
            "Give each buyer a row with the shares of its spending."
        )
    if not (sells := trade.any(axis=0)).all():
        raise InputError(f"trade_shares: nobody buys from {places.ids[sells.argmin()]}, which has jobs. Correct it.")
    ones = np.ones(len(places))
    gap = np.abs(goods_market(trade, ones[:, None], spending[:, None])[1][:, 0] / sales - 1)
    mismatch = f"the sales of {places.ids[gap.argmax()]} miss its wage bill by {100 * gap.max():.2g}%"
    try:
        balance(trade, sales, spending, ones)
    except ConvergenceError:
        raise InputError(
            f"trade_shares: {mismatch}, and no rescaling mends it. Regions that do not trade must each spend "
            "their own wage bill: add the missing trade, or a `deficit` column."
        ) from None
    text = f"Under trade_shares {mismatch}. Each seller's column was rescaled so that the data are an equilibrium."
    return trade, [Note("warning", text, int((gap > ROUNDING).sum()), "locations")] if gap.max() > ROUNDING else []
