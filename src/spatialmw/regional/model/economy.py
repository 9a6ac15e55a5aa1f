"""Simulated regions before and after a rise: what an econometrician sees, and the true effect.

The true effect in a region is f(mw_1, θ_t) − f(mw_0, θ_t), averaged over its parameters θ_t in the two periods.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from spatialmw.errors import InputError
from spatialmw.numerics.arrays import Floats, Ints
from spatialmw.regional.model.ces import CesMarket
from spatialmw.regional.model.normal import NormalMarket
from spatialmw.regional.settings import CesProcess, NormalProcess

Process = NormalProcess | CesProcess
Market = NormalMarket | CesMarket
QUANTILES = {"p10": 0.1, "p25": 0.25, "p50": 0.5, "p90": 0.9}
LEAST_SIGMA = 0.01
LEAST_EMPLOYMENT = 1e-6
PREMIUM_MEAN, PREMIUM_SD, LEAST_PREMIUM = 0.25, 0.075, 0.05  # of a regional minimum over the national one


@dataclass(frozen=True)
class Economies:
    """Every array ends in [replication, region]."""

    observed: dict[str, Floats]  # by period: emp, log_emp, the quantiles and the minimum
    exposure: dict[str, Floats]  # fraction_affected and gap
    effects: dict[str, Floats]

    def resampled(self, regions: Ints) -> "Economies":
        """Replications made of the regions of the first one."""
        parts = (self.observed, self.exposure, self.effects)
        return Economies(*({name: values[..., 0, regions] for name, values in part.items()} for part in parts))


def draw_economies(process: Process, replications: int, regions: int, random: np.random.Generator) -> Economies:
    shape = (replications, regions)
    minimum = np.stack([np.full(shape, level) for level in process.minimum])
    if isinstance(process, CesProcess):
        skilled = np.clip(random.normal(process.mean_skilled, process.sd_skilled, shape), 0.01, 0.99)
        return observe([lambda level: CesMarket(skilled, level, process)], minimum, minimum[1])
    mu, sigma = draw_latent(process, shape, random)
    if process.regional_share:
        minimum[0] += _premiums(process.regional_share, shape, random)
        minimum[1] = minimum.max(axis=0) + _premiums(process.regional_share, shape, random)
    target = minimum[0] + process.placebo_rise if process.placebo_rise else minimum[1]
    return observe(normal_periods(mu, sigma, process), minimum, target)


def draw_latent(process: NormalProcess, shape: tuple[int, ...], random: np.random.Generator) -> tuple[Floats, Floats]:
    """μ and σ, each by period."""
    mu, sigma, between = process.mu_persistence, process.sigma_persistence, process.level_dispersion
    correlation = [[1, mu, between, 0], [mu, 1, 0, between], [between, 0, 1, sigma], [0, between, sigma, 1]]
    values, vectors = np.linalg.eigh(correlation)
    # The symmetric root is unique, so draws do not depend on the linear algebra library.
    root = (vectors * np.sqrt(np.maximum(values, 0))) @ vectors.T
    scaled = np.array([*process.sd_mu, *process.sd_sigma])[:, None] * root
    draws = np.tensordot(scaled, random.standard_normal((4, *shape)), 1)
    dispersion = np.stack([mean + own for mean, own in zip(process.mean_sigma, draws[2:], strict=True)])
    return draws[:2], np.maximum(dispersion, LEAST_SIGMA)


def _premiums(share: float, shape: tuple[int, int], random: np.random.Generator) -> Floats:
    chosen = random.random(shape).argsort(axis=1) < round(share * shape[1])
    return chosen * np.maximum(random.normal(PREMIUM_MEAN, PREMIUM_SD, shape), LEAST_PREMIUM)


def normal_periods(mu: Floats, sigma: Floats, process: NormalProcess) -> list[Callable[[Floats], Market]]:
    def period(t: int) -> Callable[[Floats], Market]:
        return lambda level: NormalMarket(
            mu[t], sigma[t], level, process.markdown, process.extra_base, process.extra_height
        )

    return [period(0), period(1)]


def observe(periods: list[Callable[[Floats], Market]], minimum: Floats, target: Floats) -> Economies:
    """`periods` give each period's market at any minimum; one serves for both. Exposure is to `target`."""
    with np.errstate(all="ignore"):  # a minimum that leaves no jobs is refused in `_outcomes`
        markets = [[market(level) for level in minimum] for market in periods]
        grid = [_outcomes(pair) for pair in markets]
    observed = {name: np.stack([grid[0][name][0], grid[-1][name][1]]) for name in grid[0]}
    effects = {name: np.mean([each[name][1] - each[name][0] for each in grid], axis=0) for name in grid[0]}
    affected, gap = markets[0][0].exposure(target)
    return Economies(observed | {"minimum": minimum}, {"fraction_affected": affected, "gap": gap}, effects)


def _outcomes(markets: Sequence[Market]) -> dict[str, list[Floats]]:
    employment = [market.employment for market in markets]
    if not np.min(employment) > LEAST_EMPLOYMENT:
        raise InputError("The minimum leaves some simulated regions without jobs. Lower it: it is in logs.")
    quantiles = {name: [market.quantile(q) for market in markets] for name, q in QUANTILES.items()}
    return {"emp": employment, "log_emp": [np.log(each) for each in employment], **quantiles}
