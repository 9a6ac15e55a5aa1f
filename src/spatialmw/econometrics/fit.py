"""The result of any regression."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from spatialmw.numerics.arrays import Floats


@dataclass(frozen=True)
class Fit:
    terms: tuple[str, ...]
    coefficients: Floats
    covariance: Floats
    observations: int
    clusters: int

    def tidy(self) -> pd.DataFrame:
        """One row a term, with a 95% interval from Student's t on one fewer degrees than clusters."""
        from scipy.special import stdtrit

        error = np.sqrt(np.diag(self.covariance))
        reach = stdtrit(self.clusters - 1, 0.975) * error
        return pd.DataFrame(
            {
                "term": self.terms,
                "estimate": self.coefficients,
                "std_error": error,
                "lower": self.coefficients - reach,
                "upper": self.coefficients + reach,
                "observations": self.observations,
                "clusters": self.clusters,
            }
        )
