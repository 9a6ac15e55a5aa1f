"""Panels with known answers, and pyfixest as the independent estimator."""

import numpy as np
import pandas as pd

from spatialmw.regional.model.designs import LEVELS
from spatialmw.regional.model.economy import QUANTILES, draw_economies
from spatialmw.regional.model.normal import NormalMarket

# Written out again, so that the package's table of designs is tested too.
FORMULAS = {
    "fraction_affected": "y ~ fa | region + year",
    "gap": "y ~ gp | region + year",
    "quadratic_fraction_affected": "y ~ fa + fa2 | region + year",
    "quadratic_gap": "y ~ gp + gp2 | region + year",
    "binary_50": "y ~ low50 | region + year",
    "binary_90": "y ~ low90 | region + year",
    "fraction_affected_iv_gap": "y ~ 1 | region + year | fa ~ gp",
    "gap_iv_fraction_affected": "y ~ 1 | region + year | gp ~ fa",
    "effective_mw": "y ~ k + k2 | region + year",
    "effective_mw_no_region_fe": "y ~ k + k2 | year",
    "effective_mw_no_time_fe": "y ~ k + k2 | region",
    "effective_mw_p90": "y ~ top + top2 | region + year",
}


def one_panel(economies, replication=0):
    """A replication as a user's panel of years 0 and 1."""
    observed = {name: values[:, replication].ravel() for name, values in economies.observed.items()}
    regions = len(observed["emp"]) // 2
    return pd.DataFrame(
        {
            "region": np.tile([f"r{number:04}" for number in range(regions)], 2),
            "year": np.repeat([0, 1], regions),
            "minimum_wage": np.exp(observed["minimum"]),
            "employment": observed["emp"],
            "population": 1.0,
            **{f"wage_{name}": np.exp(observed[name]) for name in LEVELS},
            **{name: np.tile(values[replication], 2) for name, values in economies.exposure.items()},
        }
    )


def drawn_panel(process, regions=200, seed=0):
    return one_panel(draw_economies(process, 1, regions, np.random.default_rng(seed)))


def long_panel(mu, sigma, minimums, rise=0.2):
    """From latent parameters [year, region]. Employment carries a little noise."""
    years, regions = mu.shape
    minimum = np.broadcast_to(np.reshape(minimums, (years, -1)), mu.shape)
    market = NormalMarket(mu, sigma, minimum, 0.7)
    affected, gap = market.exposure(minimum + rise)
    columns = {
        "minimum_wage": np.exp(minimum),
        "employment": market.employment + np.random.default_rng(5).normal(0, 1e-3, mu.shape),
        **{f"wage_{name}": np.exp(market.quantile(q)) for name, q in QUANTILES.items()},
        "fraction_affected": affected,
        "gap": gap,
        "mean_log_wage": mu,
        "sd_log_wage": sigma,
    }
    index = {"region": np.tile(np.arange(regions), years), "year": np.repeat(np.arange(years), regions)}
    return pd.DataFrame(index | {name: values.ravel() for name, values in columns.items()}).assign(population=1.0)


def with_terms(panel, before=0):
    base = panel[panel["year"] == before].set_index("region")
    post, region = panel["year"] > before, panel["region"]
    rank = region.map(base["wage_p50"].rank()) / len(base)
    frame = panel.assign(
        y=np.log(panel["wage_p10"] / panel["wage_p50"]),
        fa=post * region.map(base["fraction_affected"]),
        gp=post * region.map(base["gap"]),
        low50=1.0 * (post & (rank <= 0.5)),
        low90=1.0 * (post & (rank <= 0.9)),
        k=np.log(panel["minimum_wage"] / panel["wage_p50"]),
        top=np.log(panel["minimum_wage"] / panel["wage_p90"]),
        mw=np.log(panel["minimum_wage"]),
    )
    frame["ams"] = frame["mw"] * np.log(frame["wage_p50"]).groupby(region).transform("mean")
    return frame.assign(**{f"{name}2": frame[name] ** 2 for name in ("fa", "gp", "k", "top", "mw")})


def combine(frame, slopes, covariance, years=(0, 1), weights=None):
    """g'b and its error."""
    before, after = (frame[frame["year"] == year] for year in years)
    terms = list(slopes.index)
    change = after[terms].to_numpy() - before[terms].to_numpy()
    g = np.average(change, axis=0, weights=before[weights] if weights else None)
    return g @ slopes.to_numpy(), np.sqrt(g @ np.asarray(covariance) @ g)


def by_pyfixest(frame, formula):
    import pyfixest

    fit = pyfixest.feols(formula, frame, vcov={"CRV1": "region"})
    return combine(frame, fit.coef(), fit._vcov)
