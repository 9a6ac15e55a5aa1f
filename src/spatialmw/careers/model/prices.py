"""The Cobb-Douglas price index over places and years: Π (p_i / p_i at the base place and year)^share_i."""

import numpy as np
import pandas as pd

from spatialmw.errors import InputError
from spatialmw.notes import Note


def price_index(
    places: pd.DataFrame, prices: pd.DataFrame, shares: pd.DataFrame, base_city: str, base_year: int
) -> tuple[np.ndarray, list[Note]]:
    """The index at each `city` and `year` of `places`. A price with a blank city holds where a city has none."""
    wanted = places[["city", "year"]].drop_duplicates()
    totals = shares.groupby("year")["share"].sum().reindex(wanted["year"].unique(), fill_value=0.0)
    if len(wrong := totals[(totals - 1).abs() > 0.01]):
        raise InputError(f"the budget shares of {wrong.index[0]} sum to {wrong.iloc[0]:.3g}. Make them sum to one.")
    if not (prices["city"] == base_city).any():
        raise InputError(f"the base city '{base_city}' has no prices. Choose a city that has.")
    basket = wanted.merge(shares[shares["share"] > 0], on="year")
    listed = prices.set_index(["city", "year", "good"])["price"]

    def look_up(keys: pd.DataFrame) -> tuple[np.ndarray, int]:
        local, national = (
            listed.reindex(pd.MultiIndex.from_frame(frame[["city", "year", "good"]])).to_numpy()
            for frame in (keys, keys.assign(city=""))
        )
        found = np.where(np.isnan(local), national, local)
        if np.isnan(found).any():
            gap = keys[np.isnan(found)].iloc[0]
            raise InputError(
                f"{gap['good']} has no price in {gap['city']} in {gap['year']}. Add one, or a row with a blank city."
            )
        return found, int(np.isnan(local).sum())

    (here, borrowed), (base, _) = look_up(basket), look_up(basket.assign(city=base_city, year=base_year))
    basket["log"] = basket["share"] / basket["year"].map(totals) * np.log(here / base)
    index = basket.groupby(["city", "year"])["log"].sum().reindex(pd.MultiIndex.from_frame(places[["city", "year"]]))
    notes = [Note("imputed", "Local prices taken from the row with a blank city.", borrowed, "prices")]
    return np.exp(index.to_numpy()), notes if borrowed else []


def deflate(
    histories: pd.DataFrame, prices: pd.DataFrame, shares: pd.DataFrame, base_city: str, base_year: int
) -> tuple[pd.DataFrame, list[Note]]:
    """Nominal wages in the base city's dollars of the base year, and `price_index` against that city each year."""
    both, notes = price_index(histories, prices, shares, base_city, base_year)
    over_time, _ = price_index(histories.assign(city=base_city), prices, shares, base_city, base_year)
    return histories.assign(wage=histories["wage"] / over_time, price_index=both / over_time), notes
