"""The demo's true economy: planted fundamentals, and its equilibrium in each year."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from spatialmw.city.demo.geography import CITY, lay_out_blocks, locations_of
from spatialmw.city.demo.layout import DEMO_LABOR, DEMO_LODES, DEMO_WAGES
from spatialmw.city.model.allocation import Allocation
from spatialmw.city.model.economy import Economy
from spatialmw.city.model.invert import Fundamentals, invert
from spatialmw.city.model.pairs import Pairs
from spatialmw.city.model.solve import solve_levels
from spatialmw.city.settings.parameters import Parameters
from spatialmw.config.demo import Demo
from spatialmw.config.lodes import GROUPS
from spatialmw.config.solver import Solver
from spatialmw.numerics.scaling import scale_matrix
from spatialmw.places import Places

# By state, for each of the demo's years; the last is the baseline.
MINIMUM_WAGES = {"91": (9.0, 9.0, 9.25, 9.25), "92": (9.25, 9.5, 9.75, 10.0), "93": (9.25, 9.25, 9.25, 9.5)}
REPLACEMENT_RATES = {"91": 0.38, "92": 0.45, "93": 0.41}
GROUP_SHARES = np.array([0.23, 0.33, 0.44])


@dataclass(frozen=True)
class World:
    blocks: pd.DataFrame
    locations: pd.DataFrame
    fundamentals: Fundamentals  # in the baseline year

    def equilibrium(self, year: int) -> Allocation:
        """Only minimum wages, and the benefits tied to them, differ between years."""
        wage, benefit = _pay(self.locations, year)
        return solve_levels(replace(self.fundamentals, wage=wage, benefit=benefit)).allocations["baseline"]


def build_world(settings: Demo, parameters: Parameters | None = None) -> World:
    """The same economy under any `parameters`; they matter only for what a shock then does to it."""
    rng = np.random.default_rng([settings.seed, 0])
    blocks = lay_out_blocks(rng)
    locations = locations_of(blocks)
    places = Places.from_frame(locations)
    pairs, is_city = Pairs.feasible(places), (locations["id"] == CITY).to_numpy()

    county = pd.factorize(locations["county"])[0]
    ratios = np.array([getattr(DEMO_LABOR.unemployment_ratios, group) for group in GROUPS])
    unemployed_per_job = 0.045 * ratios[:, None] * rng.lognormal(0, 0.12, county.max() + 1)[county]
    empty = Allocation(pairs, np.zeros(0), -np.log(unemployed_per_job), *_pay(locations, DEMO_LODES.years[-1]))

    size = rng.lognormal(0, 0.35, len(places)) * np.where(is_city, 2.5, 1)
    seekers = np.zeros((len(GROUPS), len(pairs.cost)))
    for s, share in enumerate(GROUP_SHARES):
        homes, jobs = size * rng.lognormal(0, 0.12, (2, len(places))) * [np.ones(len(places)), 1 + 0.6 * is_city]
        log_kernel = settings.epsilon * empty.log_net_income[s]
        residents, searching = (settings.jobs * share * side / side.sum() for side in (homes, jobs))
        home, work, _ = scale_matrix(pairs.matrix(log_kernel, -np.inf), residents, searching, Solver(), "The demo")
        seekers[s] = np.exp(log_kernel + home[pairs.residence] + work[pairs.workplace])

    economy = Economy(places, GROUPS, replace(empty, seekers=seekers))
    return World(blocks, locations, invert(economy, (parameters or Parameters()).replace(epsilon=settings.epsilon)))


def _pay(locations: pd.DataFrame, year: int) -> tuple[np.ndarray, np.ndarray]:
    minimum = locations["state"].map(lambda state: MINIMUM_WAGES[state][DEMO_LODES.years.index(year)])
    wage = np.array([minimum, *(np.full(len(minimum), pay) for _, pay in DEMO_WAGES)])
    return wage, wage * locations["state"].map(REPLACEMENT_RATES).to_numpy()
