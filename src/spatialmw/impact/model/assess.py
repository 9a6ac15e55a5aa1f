"""A proposal's effects by workplace and by home.

Workplaces with the same pool and the same minimums form a regime. Each measure is found per job, for every regime and
group. An area's total is its jobs in each regime and group times those rates, whether it holds the jobs or the homes.

    job_change = e Σ log(w₂ / w₁),      rent_percent = 100 · landlord_share · raise_total / (housing_share · earnings)

Bounds on jobs come from e alone. The others span wage growth a point either way, and then 1.645 standard errors more.
The errors come from a Bayesian bootstrap of each state's workers, who are cut into groups afresh in every draw.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal

import numpy as np
import pandas as pd

from spatialmw.errors import InputError
from spatialmw.impact.model.wages import WEEKS, Pay
from spatialmw.impact.model.workforce import GROUPS, Pool, Workforce
from spatialmw.impact.settings import Parameters
from spatialmw.numerics.arrays import Floats, Ints, Mask, divide

if TYPE_CHECKING:
    from scipy.sparse import csr_array

Side = Literal["workplace", "residence"]
SIDES: tuple[Side, ...] = ("workplace", "residence")
VARIABLES = (
    *("jobs", "directly_affected", "indirectly_affected", "raise_hourly", "raise_total", "job_change", "rent_percent"),
)
GROWTH_SHIFTS = (0.0, -0.01, 0.01)
DRAWS, STANDARD_ERRORS = 64, 1.645
# Per job: directly affected, indirectly, hourly raise, yearly raise, log raise, and yearly earnings under current law.
MEASURES = 6


@dataclass(frozen=True)
class Schedule:
    """Minimums by date and location. A date may repeat, to try several levels at once."""

    dates: np.ndarray
    covered: Mask
    law: Floats
    proposal: Floats  # read only where covered
    tipped_law: Floats | float = 0.0
    tipped_proposal: Floats | float = 0.0


@dataclass(frozen=True)
class Impact:
    workforce: Workforce
    parameters: Parameters
    dates: np.ndarray
    covered: Mask
    pools: Sequence[Pool]  # of each regime
    minimums: Floats  # [regime, kind, date], as `Sample.pay` takes them
    jobs: dict[Side, "csr_array"]  # [location, regime and group]
    rates: Floats  # [regime and group, growth shift, measure, date]
    noise: Sequence[tuple[slice, Floats]]  # for each state, its columns and a root of their rates' covariance

    def table(self, areas: pd.Series | None = None, sides: Sequence[Side] = SIDES) -> pd.DataFrame:
        """date, area, by, variable, value, lower, upper. `areas` names each location's area; by default, its id.

        `covered` is the covered jobs, on either side. Its rent, though, is that of the covered locations' residents.
        An area has no rows on a side where it has no jobs, and no rent if most of its residents' jobs are out of sight.
        """
        from scipy import sparse

        locations = self.workforce.locations
        area, names = pd.factorize(locations["id"] if areas is None else areas)
        each, in_sight = np.arange(len(area)), self.workforce.in_sight
        member = sparse.csr_array((np.ones(len(area)), (area, each)))
        covered = sparse.csr_array(self.covered[None].astype(float))
        total = covered @ self.jobs["workplace"]

        values = np.full((3, len(self.dates), len(names) + 1, len(sides), len(VARIABLES)), np.nan)
        for index, side in enumerate(sides):
            jobs = sparse.vstack([total, member @ self.jobs[side]], format="csr")
            held = np.flatnonzero(jobs.sum(axis=1) > 0)
            own = values[:, :, :, index]
            own[:, :, held] = self._variables(jobs[held]).transpose(1, 3, 2, 0)
            if side == "workplace":
                own[..., -1] = np.nan
            else:
                own[:, :, 0, -1] = self._variables(covered @ self.jobs[side])[-1, :, 0]
                own[:, :, 1 + np.flatnonzero(member @ ~in_sight), -1] = np.nan

        kept = ~np.isnan(values[0])
        day, days = pd.factorize(self.dates.astype(str))
        labels = {"date": days, "area": ["covered", *names], "by": sides, "variable": VARIABLES}
        codes = np.ix_(day.astype(np.int16), *(np.arange(size, dtype=np.int32) for size in kept.shape[1:]))
        columns = {
            name: pd.Categorical.from_codes(np.broadcast_to(code, kept.shape)[kept], list(own), validate=False)
            for (name, own), code in zip(labels.items(), codes, strict=True)
        }
        numbers = {name: own[kept] for name, own in zip(("value", "lower", "upper"), values, strict=True)}
        return pd.DataFrame(columns | numbers, copy=False)

    def central(self, steps: slice = slice(None)) -> "Impact":
        """Some of the dates, without the bounds, whose tables are several times as quick."""
        rates = self.rates[:, :1, :, steps]
        return replace(self, dates=self.dates[steps], minimums=self.minimums[..., steps], rates=rates, noise=())

    def _variables(self, jobs: "csr_array") -> Floats:
        """[variable, value or bound, area, date]."""
        p, count = self.parameters, jobs.sum(axis=1)[:, None]
        sums = (jobs @ self.rates.reshape(len(self.rates), -1)).reshape(-1, *self.rates.shape[1:])
        direct, indirect, hourly, yearly, logs, earnings = np.ascontiguousarray(sums.transpose(2, 1, 0, 3))
        affected = direct + indirect
        mean = divide(hourly, affected)
        rent_per_dollar = divide(np.array(100 * p.landlord_share / p.housing_share), earnings)

        v_direct, v_indirect, v_hourly, v_yearly, v_affected, v_sum = self._variances(jobs)
        v_mean = v_hourly - mean[0] * (v_sum - v_hourly - v_affected) + mean[0] ** 2 * v_affected

        def bounded(by_shift: Floats, variance: Floats, most: Floats | float = np.inf) -> list[Floats]:
            margin = STANDARD_ERRORS * np.sqrt(np.maximum(variance, 0))
            lower, upper = by_shift.min(axis=0) - margin, by_shift.max(axis=0) + margin
            return [by_shift[0], np.maximum(lower, 0), np.maximum(np.minimum(upper, most), by_shift[0])]

        return np.array(
            [
                [np.broadcast_to(count, mean[0].shape)] * 3,
                bounded(direct, v_direct, count),
                bounded(indirect, v_indirect, count),
                bounded(mean, divide(v_mean, affected[0] ** 2)),
                bounded(yearly, v_yearly),
                [elasticity * logs[0] + 0.0 for elasticity in p.job_elasticities],  # the sum turns −0 into 0
                bounded(yearly * rent_per_dollar, v_yearly * rent_per_dollar[0] ** 2),
            ]
        )

    def _variances(self, jobs: "csr_array") -> Floats:
        """[measure, area, date], for the measures of `_root`. States' samples are independent."""
        variances, by_column = np.zeros((jobs.shape[0], MEASURES, len(self.dates))), jobs.tocsc()
        for columns, root in self.noise:
            part = by_column[:, columns]
            rows = np.flatnonzero(np.bincount(part.indices))
            errors = np.tensordot(part.tocsr()[rows].toarray(), root, 1)
            variances[rows] += np.einsum("armd,armd->amd", errors, errors)
        return variances.transpose(1, 0, 2)

    def workers(self, step: int = -1) -> pd.DataFrame:
        """The survey's rows behind the covered jobs on one date, once for each regime.

        `jobs` is how many each stands for. `w1` and `w2` are hourly pay under `law` and with `proposal`.
        """
        counts = (self.covered @ self.jobs["workplace"]).reshape(-1, GROUPS)
        p, pieces = self.parameters, []
        for regime in np.flatnonzero(counts.any(axis=1)).tolist():
            pool, minimums = self.pools[regime], self.minimums[regime][:, [step]]
            growth, hours = pool.sample.growth(self.dates[[step, -1]], p), pool.sample.hours(p)
            parts = pool.stand_ins(pool.sample.wage * hours * growth[-1])[0]
            pay = {name: own[0] for name, own in vars(pool.sample.pay(growth[:1], minimums, p)).items()}
            law, proposal = (np.full(len(hours), level) for level in minimums[:2, 0])
            own = {"row": pool.sample.rows, "jobs": counts[regime] @ parts, "paid_hours": hours}
            pieces.append(own | {"law": law, "proposal": proposal} | pay)
        columns = {name: np.concatenate([piece[name] for piece in pieces]) for name in pieces[0]}
        return self.workforce.survey.iloc[columns["row"]].reset_index(drop=True).assign(**columns)


def assess(
    workforce: Workforce, schedule: Schedule, parameters: Parameters | None = None, bounds: bool = True
) -> Impact:
    """Without `bounds`, only `job_change` has a range."""
    from scipy import sparse

    p, dates = parameters or Parameters(), np.asarray(schedule.dates, "datetime64[D]")
    workforce.require_after_survey(dates)
    covered = schedule.covered & (workforce.pool >= 0)
    if not covered.any():
        raise InputError("Nobody works in the places that the proposal covers. Check `where` and the flows.")
    shape = (len(dates), len(covered))
    law, tipped_law = np.broadcast_to(schedule.law, shape), np.broadcast_to(schedule.tipped_law, shape)
    proposal = np.where(covered, np.maximum(schedule.proposal, law), law)
    tipped = np.where(covered, np.maximum(schedule.tipped_proposal, tipped_law), tipped_law)
    minimums, workplaces = np.array([law, proposal, tipped_law, tipped]), np.flatnonzero(workforce.pool >= 0)

    traits = pd.DataFrame(np.vstack([workforce.pool, minimums.reshape(-1, shape[1])])[:, workplaces].T)
    regime = np.zeros(len(covered), np.int32)
    regime[workplaces] = traits.groupby(list(traits.columns), dropna=False).ngroup()
    examples = workplaces[np.unique(regime[workplaces], return_index=True)[1]]
    pools, minimums = (
        [workforce.pools[i] for i in workforce.pool[examples]],
        minimums[:, :, examples].transpose(2, 0, 1),
    )
    rates, noise = _rates(pools, minimums, dates, p, GROWTH_SHIFTS if bounds else GROWTH_SHIFTS[:1])

    def by_regime(pairs: Ints, jobs: Floats) -> "csr_array":
        """`pairs` number a location and a regime; `jobs` is theirs by group."""
        cells = np.divmod((pairs[:, None] * GROUPS + np.arange(GROUPS)).ravel(), len(rates))
        return sparse.csr_array((jobs.ravel(), cells), (len(covered), len(rates)))

    flows = workforce.commutes
    key = flows.home * np.int64(len(pools))
    key += regime[flows.work]
    cell, pairs = pd.factorize(key)
    cell *= GROUPS
    cell += flows.group
    jobs: dict[Side, csr_array] = {
        "workplace": by_regime(workplaces * len(pools) + regime[workplaces], workforce.jobs[workplaces]),
        "residence": by_regime(pairs, np.bincount(cell, flows.workers, len(pairs) * GROUPS)),
    }
    return Impact(workforce, p, dates, schedule.covered & workforce.in_sight, pools, minimums, jobs, rates, noise)


def _rates(
    pools: Sequence[Pool], minimums: Floats, dates: np.ndarray, p: Parameters, shifts: Sequence[float]
) -> tuple[Floats, list[tuple[slice, Floats]]]:
    rates, noise = np.zeros((len(pools), GROUPS, len(shifts), MEASURES, len(dates))), []
    states = np.array([pool.state for pool in pools])
    for state in np.unique(states):
        regimes = np.flatnonzero(states == state).tolist()
        sample, drawn = pools[regimes[0]].sample, np.zeros((DRAWS, len(regimes), GROUPS, 4, len(dates)))
        hours = sample.hours(p)
        for index, shift in enumerate(shifts):
            growth = sample.growth(dates, p, shift)
            weekly = sample.wage * hours * growth[-1]  # every date ranks workers alike
            for regime in regimes:
                measures = _measures(sample.pay(growth, minimums[regime], p), hours)
                rates[regime, :, index] = np.inner(pools[regime].stand_ins(weekly)[0], measures)
                if index == 0 and len(shifts) > 1 and (reached := measures[2].any(axis=0)).any():
                    # The same draws in every regime of a state, whose errors are those of one sample.
                    draws = np.random.default_rng(list(state.encode())).standard_exponential((DRAWS, len(hours)))
                    parts = pools[regime].stand_ins(weekly, draws, reached).reshape(DRAWS * GROUPS, -1)
                    sums = parts @ measures[:4, :, reached].reshape(-1, parts.shape[1]).T
                    drawn[:, regime - regimes[0]] = sums.reshape(DRAWS, GROUPS, 4, -1)
        if drawn.any():
            noise.append((slice(GROUPS * regimes[0], GROUPS * (regimes[-1] + 1)), _root(drawn)))
    return rates.reshape(-1, *rates.shape[2:]), noise


def _measures(pay: Pay, hours: Floats) -> Floats:
    gain = (pay.w2 - pay.w1) * (pay.direct | pay.indirect)
    yearly = hours * WEEKS
    return np.array([pay.direct, pay.indirect, gain, gain * yearly, np.log1p(gain / pay.w1), pay.w1 * yearly])


def _root(drawn: Floats) -> Floats:
    """[column, root, measure, date]. The last two measures are the affected, and they plus the hourly raise."""
    affected = drawn[:, :, :, :1] + drawn[:, :, :, 1:2]
    every = np.concatenate([drawn, affected, affected + drawn[:, :, :, 2:3]], axis=3)
    errors = (every - every.mean(axis=0)).reshape(DRAWS, -1, *every.shape[3:]) / np.sqrt(DRAWS - 1)
    return np.transpose(np.linalg.qr(errors.transpose(2, 3, 0, 1), mode="r"), (3, 2, 0, 1))
