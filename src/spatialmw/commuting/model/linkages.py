"""How each location is tied to the others, from the observed economy alone."""

import numpy as np
import pandas as pd

from spatialmw.commuting.model.economy import Economy
from spatialmw.commuting.model.trade import distances
from spatialmw.commuting.settings import Parameters
from spatialmw.numerics.arrays import Floats, divide, log_or

QUANTILES = {"p10": 0.1, "p25": 0.25, "p50": 0.5, "p75": 0.75, "p90": 0.9, "max": 1.0}


def commuting_shares(economy: Economy, zone: Floats) -> pd.DataFrame:
    """Table 1: across locations, the share who commute, and the share of those who also cross a zone's edge."""
    pairs, size = economy.flows.tocoo(), len(economy.places)
    away, beyond = pairs.data * (pairs.row != pairs.col), pairs.data * (zone[pairs.row] != zone[pairs.col])
    leaving, arriving = (np.bincount(end, away, size) for end in pairs.coords)
    shares = pd.DataFrame(
        {
            "Residents who work in another county": leaving / economy.residents,
            "Workers who live in another county": arriving / economy.jobs,
            "Out-commuters who also leave the zone": divide(np.bincount(pairs.row, beyond, size), leaving, np.nan),
            "In-commuters from outside the zone": divide(np.bincount(pairs.col, beyond, size), arriving, np.nan),
        }
    )
    table = shares.quantile(list(QUANTILES.values())).set_axis(list(QUANTILES)).T.assign(mean=shares.mean())
    return table.rename_axis("share").reset_index()


def partial_elasticities(economy: Economy, parameters: Parameters) -> pd.DataFrame:
    """Eq. 28-31: each location's response to its own productivity with all else fixed, and the links behind it."""
    epsilon, sigma = parameters.epsilon, parameters.sigma
    own, jobs, residents = economy.flows.diagonal(), economy.jobs, economy.residents
    commuting = 1 - (1 / residents) @ economy.flows.power(2) / jobs
    migration = own / residents - jobs / jobs.sum()
    goods = 1 - np.einsum("n,ni,ni->i", economy.spending, economy.trade, economy.trade) / economy.wage_bill
    home_market = economy.trade.diagonal() * economy.income / economy.wage_bill
    labour_supply = epsilon * (commuting + own / jobs * migration)
    pull = (sigma - 1) * goods
    wage = pull / (1 + pull + (1 - goods) * labour_supply - home_market * epsilon * migration)
    columns = {
        "own_share": own / residents,
        "commuting_link": commuting,
        "migration_link": own / jobs * migration,
        "partial_wage": wage,
        "wage_by_commuting": wage * commuting,
        "wage_by_migration": wage * own / jobs * migration,
        "partial_employment": wage * labour_supply,
        "partial_residents": wage * epsilon * migration,
    }
    return pd.DataFrame(columns)


def standard_controls(economy: Economy, within_km: float) -> pd.DataFrame:
    """Size and pay, in each location and around it. A location with no neighbour has no figures for them."""
    near = distances(economy.places) <= within_km
    np.fill_diagonal(near, False)
    totals = np.column_stack([economy.jobs, economy.residents, economy.wage_bill, economy.income])
    levels = {"land": economy.places.land}
    for suffix, (jobs, residents, wage_bill, income) in (("", totals.T), ("_near", (near @ totals).T)):
        means = {
            "jobs": jobs,
            "residents": residents,
            "wage": divide(wage_bill, jobs),
            "income": divide(income, residents),
        }
        levels |= {name + suffix: values for name, values in means.items()}
    logs = {f"log_{name}": log_or(values, np.nan) for name, values in levels.items()}
    return pd.DataFrame(logs).assign(jobs_per_resident=economy.jobs / economy.residents)
