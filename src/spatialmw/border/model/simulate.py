"""A county-pair-year panel with planted responses, on a grid of square states of four counties each."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np
import pandas as pd

from spatialmw.border.model.events import REACH
from spatialmw.border.model.panel import ENDS
from spatialmw.errors import InputError
from spatialmw.numerics.arrays import Floats

FIRST_YEAR = 2008
PERSISTENCE = 0.6  # of every shock, from one year to the next
CONTROL_ELASTICITY = 0.5


@dataclass(frozen=True)
class SimulatedPanel:
    panel: pd.DataFrame  # with both shares and the control `population`
    wages: pd.DataFrame  # state, year, minimum_wage, over the event study's longer span

    def tidy(self) -> pd.DataFrame:
        return self.panel


def grid_counties(side: int, first_state: int) -> pd.DataFrame:
    """state, county, and the county's row and column."""
    row, column = np.divmod(np.arange(4 * side**2), 2 * side)
    state = first_state + row // 2 * side + column // 2
    county = state * 1000 + 1 + 2 * (row % 2 * 2 + column % 2)
    return pd.DataFrame({"state": state.astype(str), "county": county.astype(str), "row": row, "column": column})


def grid_pairs(counties: pd.DataFrame) -> pd.DataFrame:
    """Every flow among the four counties along each border, with that border's `axis`, `line` and `stretch`."""
    pairs = []
    for axis, along in (("row", "column"), ("column", "row")):
        for line in range(2, counties[axis].max(), 2):
            beside = counties[counties[axis].isin([line - 1, line])]
            for stretch, four in beside.groupby(beside[along] // 2)["county"]:
                pairs += [(*ends, axis, line, stretch) for ends in product(four, repeat=2)]
    return pd.DataFrame(pairs, columns=[*ENDS, "axis", "line", "stretch"]).drop_duplicates(
        list(ENDS), ignore_index=True
    )


def _persistent(draws: Floats) -> Floats:
    for year in range(1, draws.shape[1]):
        draws[:, year] = PERSISTENCE * draws[:, year - 1] + np.sqrt(1 - PERSISTENCE**2) * draws[:, year]
    return draws


@cache
def _grid(side: int, first_state: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    counties = grid_counties(side, first_state)
    return counties, grid_pairs(counties)


def simulate_panel(
    seed: int,
    side: int = 6,
    years: int = 12,
    workplace_response: Sequence[float] = (-0.25,),
    residence_elasticity: float = 0.0,
    share_response: float = -0.03,
    state_shock: float = 0.0,
    first_state: int = 10,
) -> SimulatedPanel:
    """`workplace_response` is the elasticity of low-wage flows in the year of a rise and its further steps after.

    Mid- and high-wage flows and the resident share do not respond. Persistent shocks hit each pair, each county as
    a home and as a workplace, and each border; `state_shock` is the size of one that hits a whole state's jobs.
    """
    if side < 2 or not 10 <= first_state <= 100 - side**2:
        raise InputError("The grid needs a side of at least 2, and state codes from 10 to 99. Change its size.")
    rng, (counties, pairs) = np.random.default_rng(seed), _grid(side, first_state)
    border, pairs = pairs.groupby(["axis", "line", "stretch"]).ngroup().to_numpy(), pairs[list(ENDS)]
    home, work = (pd.Index(counties["county"]).get_indexer(pairs[end]) for end in ENDS)
    state = counties["state"].astype(int).to_numpy() - first_state

    def shocks(units: int, size: float) -> Floats:
        return _persistent(rng.normal(0, size, (units, years)))

    before = max(REACH + 1, len(workplace_response))
    span = (side**2, before + years + REACH)
    wage = np.round(5.5 * np.cumprod(1 + (rng.random(span) < 0.3) * rng.uniform(0.03, 0.15, span), axis=1), 2)
    lagged = [np.log(wage[state, before - lag : before - lag + years] / 7) for lag in range(before)]
    response = np.tensordot(workplace_response, lagged[: len(workplace_response)], 1)
    population = shocks(len(counties), 0.02)
    level = np.where(state[home] != state[work], 6.2, np.where(home == work, 8.0, 7.0))[:, None]

    columns = {}
    for group, size in (("low", 0.0), ("mid", 0.4), ("high", 0.6)):
        log_mean = level + size + rng.normal(0, 0.3, level.shape) + shocks(1, 0.03) + shocks(len(pairs), 0.03)
        log_mean += shocks(border.max() + 1, 0.02)[border] + shocks(side**2, state_shock)[state[work]]
        for end in (home, work):
            log_mean += shocks(len(counties), 0.02)[end] + CONTROL_ELASTICITY * population[end]
        if group == "low":
            log_mean += response[work] + residence_elasticity * lagged[0][home]
        columns[group] = rng.poisson(np.exp(log_mean))
    by_county = {
        "minimum": wage[state, before : before + years],
        "population": population,
        "job_share": 0.25 + share_response * lagged[0] + shocks(len(counties), 0.004),
        "resident_share": 0.25 + shocks(len(counties), 0.004),
        "division": np.repeat(state[:, None] // (2 * side), years, axis=1),
    }
    for (name, values), (end, county) in product(by_county.items(), zip(ENDS, (home, work), strict=True)):
        columns[f"{end}_{name}"] = values[county]

    panel = pairs.merge(pd.Series(FIRST_YEAR + np.arange(years), name="year"), how="cross")
    states, calendar = np.arange(side**2) + first_state, np.arange(span[1]) + FIRST_YEAR - before
    wages = pd.MultiIndex.from_product([states.astype(str), calendar], names=["state", "year"]).to_frame(index=False)
    return SimulatedPanel(
        panel.assign(**{name: values.ravel() for name, values in columns.items()}),
        wages.assign(minimum_wage=wage.ravel()),
    )


def simulate_outcomes(
    seed: int,
    pay_response: Sequence[float] = (0.2,),
    own_wage_elasticity: float = -0.5,
    state_shock: float = 0.01,
    side: int = 7,
    years: int = 12,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A county panel of jobs and pay, and its neighbours. Two states in three raise their minimum once, by 15 to 45%.

    `pay_response` is the elasticity of pay in the year of the rise and its further steps after.
    """
    if not 2 <= side <= 9:
        raise InputError("The grid needs a side from 2 to 9. Change it.")
    rng, (counties, pairs) = np.random.default_rng(seed), _grid(side, 10)
    state, states = counties["state"].astype(int).to_numpy() - 10, side**2
    first = np.where(rng.random(states) < 2 / 3, rng.integers(1, years, states), years)
    since, rise = np.arange(years) - first[state, None], np.log(rng.uniform(1.15, 1.45, states))[state, None]
    effect = rise * sum(step * (since >= lag) for lag, step in enumerate(pay_response))

    def noise() -> Floats:
        own, shared = (_persistent(rng.normal(0, 1, (units, years))) for units in (len(state), states))
        return (
            0.02 * own + state_shock * shared[state] + rng.normal(0, 0.3, (len(state), 1)) + rng.normal(0, 0.03, years)
        )

    columns = {
        "minimum_wage": 7.25 * np.exp(rise * (since >= 0)),
        "pay": 300 * np.exp(effect + noise()),
        "jobs": 2000 * np.exp(own_wage_elasticity * effect + noise()),
    }
    places = counties["county"].rename("place").to_frame()
    panel = places.merge(pd.Series(FIRST_YEAR + np.arange(years), name="year"), how="cross")
    position = counties.set_index("county")[["row", "column"]]
    apart = np.abs(np.subtract(*(position.loc[pairs[end]].to_numpy() for end in ENDS))).sum(axis=1)
    neighbors = pairs.loc[apart == 1, list(ENDS)].set_axis(["county", "neighbor"], axis=1).query("county < neighbor")
    return panel.assign(**{name: values.ravel() for name, values in columns.items()}), neighbors
