"""The result of any regression."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from spatialmw.numerics.arrays import Floats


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

    def coefficient(self, term: str) -> float:
        return float(self.coefficients[self.terms.index(term)])

    def tidy(self) -> pd.DataFrame:
        """One row a term, with a 95% interval from Student's t."""
        from scipy.special import stdtr, stdtrit

        error = np.sqrt(np.diag(self.covariance))
        reach = stdtrit(self.degrees, 0.975) * error
        with np.errstate(all="ignore"):  # a perfect fit has no error
            p_value = 2 * stdtr(self.degrees, -np.abs(self.coefficients / error))
        return pd.DataFrame(
            {
                "term": self.terms,
                "estimate": self.coefficients,
                "std_error": error,
                "lower": self.coefficients - reach,
                "upper": self.coefficients + reach,
                "p_value": p_value,
                "observations": self.observations,
                "clusters": self.clusters,
            }
        )

    def wald(self, terms: Sequence[str]) -> tuple[float, float]:
        """F and its p-value for these terms all being zero; NaN if one of them is not identified."""
        from scipy.special import fdtrc

        chosen = [self.terms.index(term) for term in terms]
        values, covariance = self.coefficients[chosen], self.covariance[np.ix_(chosen, chosen)]
        if not np.isfinite(covariance).all() or not covariance.any():
            return np.nan, np.nan
        # Multi-way clustering can leave the covariance short of rank.
        rank = np.linalg.matrix_rank(covariance, rtol=1e-10, hermitian=True)
        statistic = float(values @ np.linalg.pinv(covariance, rtol=1e-10, hermitian=True) @ values / rank)
        return statistic, float(fdtrc(rank, self.degrees, statistic))
