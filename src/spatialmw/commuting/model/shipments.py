"""Shipments between groups of locations: their distances, the model's prediction of them, and deficits."""

import numpy as np
import pandas as pd

from spatialmw.commuting.model.economy import Economy
from spatialmw.numerics.arrays import Floats
from spatialmw.numerics.distance import haversine_km


def area_pairs(economy: Economy, area: pd.Series, shipments: pd.DataFrame) -> pd.DataFrame:
    """Shipments between two areas with locations: flow, km, and the share of the buyer's purchases from other areas.

    `area` labels each location, or is missing. An area lies at the centre of its jobs.
    """
    members = pd.get_dummies(area, dtype=float)
    inside, names = members.to_numpy(), members.columns
    lat, lon = (
        economy.jobs * degrees @ inside / (economy.jobs @ inside)
        for degrees in (economy.places.lat, economy.places.lon)
    )
    predicted = (inside.T * economy.spending) @ economy.trade @ inside
    seller, buyer = (names.get_indexer(shipments[end]) for end in ("origin", "destination"))
    kept = (seller >= 0) & (buyer >= 0) & (seller != buyer)
    seller, buyer = seller[kept], buyer[kept]
    pairs = pd.DataFrame({"origin": seller, "destination": buyer, "flow": shipments["value"].to_numpy()[kept]})
    pairs = pairs.assign(
        km=haversine_km(lat[seller], lon[seller], lat[buyer], lon[buyer]), model=predicted[buyer, seller]
    )
    shares = pairs[["flow", "model"]] / pairs.groupby("destination")[["flow", "model"]].transform("sum")
    return pairs.assign(share=shares["flow"], model=shares["model"])


def deficits(economy: Economy, area: pd.Series, shipments: pd.DataFrame) -> Floats:
    """Appendix B.2: scale each area's sales to its wage bill, and share its deficit out by residents' income.

    `shipments` must include each area's sales to itself. A location in no listed area has no deficit.
    """
    bills = pd.Series(economy.wage_bill).groupby(area.to_numpy()).sum()
    listed = bills.index.intersection(shipments.loc[shipments["value"] > 0, "origin"].unique())
    rows = shipments[shipments["origin"].isin(listed) & shipments["destination"].isin(listed)]
    scaled = rows["value"] / rows.groupby("origin")["value"].transform("sum") * rows["origin"].map(bills)
    deficit = scaled.groupby(rows["destination"]).sum().sub(scaled.groupby(rows["origin"]).sum(), fill_value=0)
    income = pd.Series(economy.income).groupby(area.to_numpy()).sum()
    return np.asarray(area.map(deficit / income).fillna(0), dtype=float) * economy.income
