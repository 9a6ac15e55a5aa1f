"""How far each design would miss the truth in a Normal-markdown economy made of the user's own regions.

Each region's latent wages are recovered in both years. Replications resample regions, so the joint distribution of
levels, dispersions and regional minimums is the panel's own.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from spatialmw.notes import Note
from spatialmw.numerics.arrays import Floats
from spatialmw.regional.model.designs import DESIGNS
from spatialmw.regional.model.economy import QUANTILES, normal_periods, observe
from spatialmw.regional.model.estimate import designs_for
from spatialmw.regional.model.invert import invert
from spatialmw.regional.model.normal import NormalMarket
from spatialmw.regional.model.panel import Sample
from spatialmw.regional.model.simulate import LEAST_REGIONS, block_sizes, run_designs
from spatialmw.regional.model.sweep import bias_threshold
from spatialmw.regional.settings import BiasCheck, NormalProcess, Specification

CLEAR = 0.05  # of the minimum, in logs
LEAST_FITTING = 0.8  # of the regions; with fewer the model is not this panel's


@dataclass(frozen=True)
class Biases:
    table: pd.DataFrame  # empty if the model fits under no markdown
    calibration: pd.DataFrame  # one row a markdown
    notes: tuple[Note, ...]

    def tidy(self) -> pd.DataFrame:
        """An experiment's columns for each markdown, and whether the bias `matters` by the paper's line."""
        return self.table.copy()


def check_bias(panel: pd.DataFrame, specification: Specification, settings: BiasCheck | None = None) -> Biases:
    settings, sample = settings or BiasCheck(), Sample.of(panel, specification)
    years = [sample.in_year(year) for year in (specification.before, specification.after)]
    wages = {name: np.stack([year[name] for year in years]) for name in ("minimum", *QUANTILES)}
    minimum = wages["minimum"]
    # Real wages are skewed, and the minimum acts on the lower tail: so fit the lowest quantile that is clear of it.
    pair = next(((low, "p50") for low in ("p10", "p25") if (wages[low] > minimum + CLEAR).all()), ("p50", "p90"))
    fitted = " and ".join(pair)
    tables, calibrations, notes = [], [], []
    for markdown in dict.fromkeys(settings.markdowns):
        mu, sigma = invert({QUANTILES[name]: wages[name] for name in pair}, minimum, markdown)
        fits = np.isfinite(sigma).all(axis=0)
        reason = f"a markdown of {markdown:g} cannot give their {fitted}"
        if fits.mean() < LEAST_FITTING or fits.sum() < LEAST_REGIONS:
            notes.append(
                Note("warning", f"No bias check, since for many regions {reason}", int((~fits).sum()), "regions")
            )
            continue
        if not fits.all():
            notes.append(Note("dropped", f"Left out of the bias check: {reason}", int((~fits).sum()), "regions"))
        market, own = NormalMarket(mu[:, fits], sigma[:, fits], minimum[:, fits], markdown), [y[fits] for y in years]
        tables.append(_experiment(market, own, sample, settings).assign(markdown=markdown))
        calibrations.append(
            {"markdown": markdown, "fitted_to": fitted, "regions": int(fits.sum()), **_moments(market, own)}
        )
    table = pd.concat(tables, ignore_index=True) if tables else pd.DataFrame()
    return Biases(table, pd.DataFrame(calibrations), tuple(notes))


def _experiment(market: NormalMarket, years: list[pd.DataFrame], sample: Sample, settings: BiasCheck) -> pd.DataFrame:
    weight = years[0]["weight"].to_numpy() / years[0]["weight"].sum()
    # The true effect is that of the minimum's rise over and above the growth that all regions share.
    growth = (market.mu @ weight)[:, None]
    mu, minimum = market.mu - growth, market.minimum - growth
    target = _target(years) - growth[0]
    periods = normal_periods(mu[:, None], market.sigma[:, None], NormalProcess(markdown=market.markdown))
    economies = observe(periods, minimum[:, None], target[None])
    for name in ("minimum", *QUANTILES):
        economies.observed[name] = economies.observed[name] + growth[:, None]
    if sample.employment == "emp":  # the model's employment is a share of the latent workforce, not of the population
        scale = (years[0]["emp"] @ weight) / (market.employment[0] @ weight)
        economies.observed["emp"] *= scale
        economies.effects["emp"] *= scale

    random = np.random.default_rng(settings.seed)
    draws = (random.choice(len(weight), (size, len(weight)), p=weight) for size in block_sizes(settings.replications))
    outcomes = {name: (sample.employment, *DESIGNS[name].wage_outcomes) for name in designs_for(sample)}
    table = run_designs(map(economies.resampled, draws), outcomes)
    return table.assign(matters=table["bias"].abs() >= bias_threshold(table["outcome"], table["truth"]))


def _target(years: list[pd.DataFrame]) -> Floats:
    """The log minimum that exposure was built for."""
    return years[0].get("target", years[1]["minimum"]).to_numpy()


def _moments(market: NormalMarket, years: list[pd.DataFrame]) -> dict[str, float]:
    """The paper's meta-parameters, and three moments that the calibration did not use."""
    mu, sigma = market.mu, market.sigma

    def correlation(first: Floats, second: Floats) -> float:
        return float(np.corrcoef(first, second)[0, 1]) if min(first.std(), second.std()) > 1e-9 else np.nan

    moments = {"mu_persistence": correlation(*mu), "sigma_persistence": correlation(*sigma)}
    for t, when in enumerate(("before", "after")):
        moments |= {
            f"minimum_{when}": (market.minimum[t] - mu[t]).mean(),
            f"mean_sigma_{when}": sigma[t].mean(),
            f"sd_mu_{when}": mu[t].std(ddof=1),
            f"sd_sigma_{when}": sigma[t].std(ddof=1),
            f"level_dispersion_{when}": correlation(mu[t], sigma[t]),
        }
    return moments | {
        "affected_model": market.exposure(_target(years))[0][0].mean(),
        "affected_panel": years[0]["fraction_affected"].mean(),
        "p90_p10_model": (market.quantile(0.9) - market.quantile(0.1))[1].mean(),
        "p90_p10_panel": (years[1]["p90"] - years[1]["p10"]).mean(),
        "at_minimum_model": (market.at_minimum / market.employment)[1].mean(),
        "at_minimum_panel": years[1]["at_minimum"].mean() if "at_minimum" in years[1] else np.nan,
    }
