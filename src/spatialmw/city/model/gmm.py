"""ε by two-step GMM (the paper's eq. 39-41).

At a trial ε, each year's data are inverted for the low group's amenities. At the true ε their yearly changes are
orthogonal to those of the minimum wage:

    E[Δlog X_it Δlog w_it] = 0        E[Δlog T_it Δlog w_it] = 0

Amenities are known only up to a factor, so every change is measured against its year's mean over locations.
"""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from spatialmw.city.model.allocation import Allocation
from spatialmw.city.model.economy import Economy
from spatialmw.city.model.invert import fit_group
from spatialmw.city.model.pairs import Pairs
from spatialmw.city.settings.parameters import Parameters
from spatialmw.econometrics.fit import Fit
from spatialmw.errors import ConvergenceError, InputError, NotIdentifiedError
from spatialmw.numerics.arrays import Floats, Mask, divide, log_or

LOWEST, START, HIGHEST = 0.0, 10.0, 60.0
LEAST_DIFFERENCE = 1e-4  # in log points: a tenth of a cent on $10
STEP = 1e-4


def estimate_epsilon_gmm(economies: Sequence[Economy], parameters: Parameters | None = None) -> Fit:
    """ε from one zone's economies in order of year. Of `parameters`, only the housing share matters."""
    years = _years(economies)
    housing_share = (parameters or Parameters()).housing_share
    present = np.array([(year.jobs[0] > 0) & (year.pairs.by_residence(year.seekers)[0] > 0) for year in years])
    used = present[1:] & present[:-1]
    rise = _relative_changes(np.log([year.wage[0] for year in years]), used)
    if np.abs(rise).max() < LEAST_DIFFERENCE:
        raise NotIdentifiedError(
            "GMM needs minimum wages that move differently within the zone, and here they move together. "
            "Use maximum likelihood, or years and counties across which a border's minimums differ."
        )

    @cache
    def moments(epsilon: float) -> Floats:
        """[moment, year, location]."""
        amenities = np.stack([_log_amenities(year, epsilon, housing_share) for year in years], axis=1)
        return _relative_changes(amenities, used) * rise / np.square(rise).sum()

    first = _minimise(moments, np.eye(2), START)
    terms = moments(first).reshape(2, -1)
    variance = terms @ terms.T
    # The ridge keeps the weights finite where the model fits exactly.
    weight = np.linalg.inv(variance / (variance.trace() or 1) + 1e-8 * np.eye(2))
    epsilon = _minimise(moments, weight, first)
    if not LOWEST + STEP < epsilon < HIGHEST - STEP:
        raise NotIdentifiedError(
            f"GMM finds no epsilon between {LOWEST:g} and {HIGHEST:g} that fits the changes in the minimum wage. "
            "Use maximum likelihood, or more years."
        )

    slope = _slope(moments, epsilon)
    influence = np.einsum("m,myl->yl", slope @ weight / (slope @ weight @ slope), moments(epsilon))
    clusters = int(used.any(axis=0).sum())
    covariance = np.square(influence.sum(axis=0)).sum() * clusters / (clusters - 1)
    dropped = {"no low-wage jobs or residents": int((~used).sum())} if not used.all() else {}
    return Fit(
        ("epsilon",), np.array([epsilon]), np.array([[covariance]]), int(used.sum()), clusters, clusters - 1, dropped
    )


def _years(economies: Sequence[Economy]) -> list[Allocation]:
    if len(economies) < 2 or any(economy.groups[0] != "low" for economy in economies):
        raise NotIdentifiedError("GMM needs low-wage flows in two years or more. Add years, or use maximum likelihood.")
    if any(economy.places.ids != economies[0].places.ids for economy in economies):
        raise InputError("GMM compares years, and their locations differ. Give each year the same locations table.")
    if len(economies[0].places) < 3:
        raise NotIdentifiedError("GMM needs three locations or more for a standard error. Use a finer geography.")
    pairs = Pairs.feasible(economies[0].places)
    return [economy.observed.on(pairs) for economy in economies]


def _log_amenities(year: Allocation, epsilon: float, housing_share: float) -> Floats:
    """log X and log T, each up to a constant by location and one by year. Land is fixed, so rent moves with income."""
    log_row, log_column = np.nan_to_num(fit_group(year, 0, epsilon, "low"), neginf=0.0)
    return np.array([log_column, log_row + epsilon * housing_share * log_or(year.residents_income, 0.0)])


def _relative_changes(logs: Floats, used: Mask) -> Floats:
    changes = np.diff(logs, axis=-2) * used
    return (changes - divide(changes.sum(axis=-1), used.sum(axis=-1))[..., None]) * used


def _slope(moments: Callable[[float], Floats], epsilon: float) -> Floats:
    return np.asarray((moments(epsilon + STEP) - moments(epsilon)).sum(axis=(1, 2)) / STEP)


def _minimise(moments: Callable[[float], Floats], weight: Floats, start: float) -> float:
    from scipy.optimize import least_squares

    root = np.linalg.cholesky(weight).T
    found = least_squares(
        lambda x: root @ moments(float(x[0])).sum(axis=(1, 2)),
        [start],
        lambda x: (root @ _slope(moments, float(x[0])))[:, None],
        bounds=(LOWEST, HIGHEST),
        method="dogbox",
        ftol=1e-12,
        gtol=1e-12,
    )
    if not found.success:
        raise ConvergenceError("The GMM estimate of epsilon did not converge. Use maximum likelihood.")
    return float(found.x[0])
