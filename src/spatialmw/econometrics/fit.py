"""The result of any regression."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from spatialmw.numerics.arrays import Floats


@dataclass(frozen=True)
class Jackknife:
    covariance: Floats
    degrees: Floats  # of freedom, for each term


@dataclass(frozen=True)
class Fit:
    """A term that the data cannot identify has NaN for its coefficient and its covariances."""

    terms: tuple[str, ...]
    coefficients: Floats
    covariance: Floats
    observations: int
    clusters: int  # in the dimension that has fewest; 0 without clustering
    degrees: int  # of freedom, for t and F
    dropped: Mapping[str, int] = field(default_factory=dict)  # reason → rows
    r_squared: float = np.nan
    adjusted_r_squared: float = np.nan
    within_r_squared: float = np.nan
    first_stage_f: Mapping[str, float] = field(default_factory=dict)
    jackknife: Jackknife | None = None

    def coefficient(self, term: str) -> float:
        return float(self.coefficients[self.terms.index(term)])

    def tidy(self) -> pd.DataFrame:
        """One row a term, with a 95% interval from Student's t. A jackknife's columns begin with `jackknife_`."""
        columns: dict[str, object] = {"term": self.terms, "estimate": self.coefficients}
        columns |= self._interval(self.covariance, self.degrees)
        columns |= {"observations": self.observations, "clusters": self.clusters}
        if other := self.jackknife:
            own = self._interval(other.covariance, other.degrees) | {"degrees": other.degrees}
            columns |= {f"jackknife_{name}": values for name, values in own.items()}
        return pd.DataFrame(columns)

    def _interval(self, covariance: Floats, degrees: Floats | int) -> dict[str, Floats]:
        from scipy.special import stdtr, stdtrit

        error = np.sqrt(np.diag(covariance))
        reach = stdtrit(degrees, 0.975) * error
        with np.errstate(all="ignore"):  # a perfect fit has no error
            p_value = 2 * stdtr(degrees, -np.abs(self.coefficients / error))
        lower, upper = self.coefficients - reach, self.coefficients + reach
        return {"std_error": error, "lower": lower, "upper": upper, "p_value": p_value}

    def wald(self, terms: Sequence[str], jackknife: bool = False) -> tuple[float, float]:
        """F and its p-value for these terms all being zero; NaN if one of them is not identified."""
        from scipy.special import fdtrc

        chosen = [self.terms.index(term) for term in terms]
        source = self.jackknife if jackknife else self
        if source is None:
            return np.nan, np.nan
        values, covariance = self.coefficients[chosen], source.covariance[np.ix_(chosen, chosen)]
        if not np.isfinite(covariance).all() or not covariance.any():
            return np.nan, np.nan
        # Multi-way clustering can leave the covariance short of rank.
        rank = np.linalg.matrix_rank(covariance, rtol=1e-10, hermitian=True)
        statistic = float(values @ np.linalg.pinv(covariance, rtol=1e-10, hermitian=True) @ values / rank)
        degrees = np.broadcast_to(source.degrees, len(self.terms))[chosen].min()
        return statistic, float(fdtrc(rank, degrees, statistic))
