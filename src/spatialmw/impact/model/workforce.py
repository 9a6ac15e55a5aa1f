"""Which surveyed workers stand for the jobs at each workplace.

A state's workers are ranked by weekly pay and cut in the shares that low, mid and high jobs have at its workplaces.
A workplace's jobs in a group have that group's wages. A county with local microdata is a pool of its own: the state's
workers are reweighted, quantile by quantile, to the county's distribution, and cut in the county's shares.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from spatialmw.errors import InputError, list_some
from spatialmw.impact.model.wages import Sample
from spatialmw.numerics.arrays import Floats, Ints, Mask, divide
from spatialmw.places import require_columns

GROUPS = 3
QUANTILES = 20


@dataclass(frozen=True)
class Commutes:
    """One entry a flow. The ends are rows of the locations table; groups are 0, 1 and 2 for low, mid and high."""

    home: Ints
    work: Ints
    group: Ints
    workers: Floats


@dataclass(frozen=True)
class Pool:
    state: str
    sample: Sample
    weight: Floats
    shares: Floats  # of jobs, by group

    def stand_ins(self, weekly_pay: Floats, draws: Floats | None = None, wanted: Mask | slice = slice(None)) -> Floats:
        """[draw, group, wanted worker]: the part of a group's job that each worker stands for.

        `draws` scale the weights, from the lowest paid up. Workers with the same pay are split alike at a cut.
        """
        order = np.argsort(weekly_pay, kind="stable")
        place, first = np.empty_like(order), np.diff(weekly_pay[order], prepend=-1) > 0
        place[order] = np.arange(len(order))
        weight = self.weight[order][None] if draws is None else self.weight[order] * draws
        below = np.zeros((len(weight), len(order) + 1))
        weight.cumsum(axis=1, out=below[:, 1:])
        edges, tie = np.append(np.flatnonzero(first), len(order)), first.cumsum()[place[wanted]]
        bottom, top = (below[:, edges[end]] / below[:, -1:] for end in (tie - 1, tie))
        own = divide(weight[:, place[wanted]] / below[:, -1:], top - bottom)
        cuts, parts = np.append(0, self.shares.cumsum()), np.zeros((len(weight), GROUPS, len(tie)))
        for group in np.flatnonzero(self.shares):
            inside = np.maximum(np.minimum(top, cuts[group + 1]) - np.maximum(bottom, cuts[group]), 0)
            parts[:, group] = inside * own / self.shares[group]
        return parts


@dataclass(frozen=True)
class Workforce:
    survey: pd.DataFrame
    locations: pd.DataFrame
    commutes: Commutes
    jobs: Floats  # [location, group]
    pools: Sequence[Pool]  # in the order of their states
    pool: Ints  # of each location; -1 where nobody works

    @property
    def in_sight(self) -> Mask:
        """The locations in states whose jobs are in the flows. Of other residents, only the commuters are seen."""
        return self.locations["state"].isin({pool.state for pool in self.pools}).to_numpy()

    def require_after_survey(self, dates: np.ndarray) -> None:
        if dates.min() < (latest := max(pool.sample.interview.max() for pool in self.pools)):
            raise InputError(
                f"The step on {dates.min()} comes before the survey, whose wages run to {latest}. "
                "Correct the date, or use an earlier survey."
            )


def build_workforce(
    survey: pd.DataFrame,
    locations: pd.DataFrame | None = None,
    commutes: Commutes | None = None,
    local_wages: pd.DataFrame | None = None,
) -> Workforce:
    """`survey` has year, state, weight, wage and minimum; month, hours, tipped and hourly_rate are used if there.

    `locations` has id and state. Without it and `commutes`, each state is a location and its weights are its jobs.
    `local_wages` has state, county, weight and wage; a blank county marks the rest of a state.
    """
    require_columns(survey, "survey", ["year", "state", "weight", "wage", "minimum"])
    if locations is None or commutes is None:
        totals = survey.groupby("state")["weight"].sum()
        locations, each = pd.DataFrame({"id": totals.index, "state": totals.index}), np.arange(len(totals))
        commutes = Commutes(each, each, 0 * each, totals.to_numpy(float))
    jobs = np.bincount(commutes.work * GROUPS + commutes.group, commutes.workers, len(locations) * GROUPS)
    jobs = jobs.reshape(-1, GROUPS)

    workplaces = locations.reset_index(drop=True)[jobs.any(axis=1)]
    rows, everyone = survey.groupby("state").indices, Sample.of(survey)
    if absent := sorted(set(workplaces["state"].unique()) - set(rows)):
        raise InputError(
            f"The survey has no wages for state {list_some(absent)}, where the flows have jobs. Add its workers, or "
            "leave out those workplaces. An id must start with its state's two digits, a leading zero included."
        )
    county = pd.Series("", workplaces.index)
    if local_wages is not None:
        county = workplaces["county"].where(workplaces["county"].isin(local_wages["county"]), "")
    pools, pool = list[Pool](), np.full(len(locations), -1)
    for (state, code), members in sorted(workplaces.groupby(["state", county]).groups.items()):
        sample, total = everyone.take(rows[state]).in_order(), jobs[members].sum(axis=0)
        tilt = (
            _tilt(sample, local_wages[local_wages["state"] == state], code) if local_wages is not None and code else 1
        )
        pool[members] = len(pools)
        pools.append(Pool(state, sample, sample.weight * tilt, total / total.sum()))
    return Workforce(survey, locations, commutes, jobs, pools, pool)


def _tilt(sample: Sample, state: pd.DataFrame, county: str) -> Floats:
    """The county's share of the state's workers at each worker's place in the distribution."""
    weight = state["weight"].to_numpy(float)
    band = _bands(state["wage"].to_numpy(float), weight)
    own, everyone = (np.bincount(band, own, QUANTILES) for own in (weight * (state["county"] == county), weight))
    filled = np.flatnonzero(everyone)  # a spike in wages can leave a band empty
    return np.interp(_bands(sample.wage, sample.weight), filled, own[filled] / everyone[filled])


def _bands(wage: Floats, weight: Floats) -> Ints:
    _, rank = np.unique(wage, return_inverse=True)
    tied = np.bincount(rank, weight)
    return (QUANTILES * (tied.cumsum() - tied / 2) / tied.sum()).astype(int)[rank]
