"""Two identical locations with one kind of labour, of which the first raises its wage (the paper's figures 5 and 6).

Against tightness θ, supply is ρ(θ) times the equilibrium's job seekers, and demand moves with [w (1 + τ(θ))]^(−ζ).
The rise draws seekers and so cuts recruiting costs. Jobs grow if that saves more than the rise costs.
"""

import numpy as np
import pandas as pd

from spatialmw.city.model.economy import build_economy
from spatialmw.city.model.firms import markup
from spatialmw.city.model.solve import solve_changes
from spatialmw.city.settings.parameters import Parameters, Shock
from spatialmw.numerics.arrays import logistic

RISE = 5.0


def two_markets(recruiting_cost: float) -> pd.DataFrame:
    """state, location, tightness (one at the baseline), supply and demand, with the state's seekers, jobs and θ*."""
    ids = ["1", "2"]
    flows = {"residence": np.repeat(ids, 2), "workplace": ids * 2, "group": "low", "workers": [70, 20, 20, 70]}
    locations = {"id": ids, "lat": [0, 0.1], "lon": 0}
    labor = {"id": ids, "group": "low", "wage": 10, "unemployed": 10, "benefit": 3}
    parameters = Parameters(epsilon=9, scale_elasticity=1, recruiting_cost=recruiting_cost)
    rise = Shock(variable="minimum_wage", where=("1",), percent=RISE)
    result = solve_changes(build_economy(*map(pd.DataFrame, (flows, locations, labor))), parameters, [rise])

    tightness, power, frames = np.geomspace(0.1, 2.5, 80), 1 - parameters.matching_elasticity, []
    for name, state in (("before", result.before), ("after", result.after)):
        for i, location in enumerate(ids):
            start, seekers = result.before.log_odds[0, i], state.searching[0, i]
            log_odds = start + power * np.log(tightness)
            recruiting = markup(state.markets.firms.markup_at_even_odds, log_odds[None], parameters)[0]
            cost = state.markets.wage[0, i] * (1 + recruiting) / state.markets.firms.reference_cost[0, i]
            demand = result.allocations["baseline"].jobs[0, i] * cost**-parameters.scale_elasticity
            curves = {"tightness": tightness, "supply": seekers * logistic(log_odds), "demand": demand}
            point = {"seekers": seekers, "jobs": seekers * state.probability[0, i]}
            point["equilibrium"] = np.exp((state.log_odds[0, i] - start) / power)
            frames.append(pd.DataFrame({"state": name, "location": location, **curves, **point}))
    return pd.concat(frames, ignore_index=True)
