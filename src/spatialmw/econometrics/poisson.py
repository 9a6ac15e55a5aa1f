"""Poisson pseudo-maximum likelihood with fixed effects."""

import warnings
from collections.abc import Sequence

import numpy as np
import pandas as pd

from spatialmw.econometrics.fit import Fit
from spatialmw.errors import ConvergenceError, NotIdentifiedError


def fit_poisson(
    frame: pd.DataFrame, outcome: str, regressors: Sequence[str], effects: Sequence[str], cluster: str
) -> Fit:
    """Rows that their own effect explains wholly carry no information, and are not in `observations`."""
    import pyfixest

    formula = f"{outcome} ~ {' + '.join(regressors)} | {' + '.join(effects)}"
    absorbed = NotIdentifiedError(f"{', '.join(regressors)} does not vary once the effects are removed")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # dropped rows and regressors are checked or counted below
        try:
            model = pyfixest.fepois(
                formula,
                # The estimates do not depend on the outcome's units, but the stopping rule does.
                frame.assign(**{outcome: frame[outcome] / frame[outcome].mean()}),
                vcov={"CRV1": cluster},
                iwls_tol=1e-10,
                iwls_maxiter=100,
                demeaner=pyfixest.MapDemeaner(fixef_tol=1e-10, fixef_maxiter=200_000),
            )
        except (ValueError, ZeroDivisionError, np.linalg.LinAlgError) as error:
            if "emean" in str(error):
                raise ConvergenceError(f"The Poisson regression's effects did not converge: {error}") from None
            raise absorbed from None
    if list(model.coef().index) != list(regressors):
        raise absorbed
    if not getattr(model, "convergence", False):
        raise ConvergenceError("The Poisson regression did not converge. Use larger locations or more years.")
    return Fit(tuple(regressors), model.coef().to_numpy(), model._vcov, int(model._N), int(model._G[0]))
