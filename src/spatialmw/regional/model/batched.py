"""One two-period regression for every replication and outcome at once.

With x the terms net of fixed effects and h = x, or its first-stage fit, the average effect is a'y for
a = h (x'h)⁻¹ g, and its variance, clustered by region, is c Σ_r (Σ_t a_rt u_rt)².
"""

from collections.abc import Sequence

import numpy as np

from spatialmw.numerics.arrays import Floats
from spatialmw.regional.model.designs import Data, Design, outcome_of

NEGLIGIBLE = 1e-14  # an eigenvalue of x'x, with each column scaled by its size before the effects were removed


def average_effects(design: Design, data: Data, outcomes: Sequence[str]) -> tuple[Floats, Floats]:
    """Estimates and standard errors [replication, outcome], from data [period, replication, region].

    Both are NaN in a replication that does not identify the design.
    """
    terms = design.terms(data)
    _, replications, regions = terms[0].shape
    size = _size(terms)
    x = _without_effects(terms, design.effects) / size
    y = _without_effects([outcome_of(data, name) for name in outcomes], design.effects)
    change = np.stack([term[1].mean(axis=1) - term[0].mean(axis=1) for term in terms], axis=1)[:, :, None] / size
    fitted = x
    if design.instruments:
        instruments = design.instruments(data)
        z = _without_effects(instruments, design.effects) / _size(instruments)
        fitted = x @ z.mT @ _inverse(z @ z.mT)[0] @ z
    bread, identified = _inverse(fitted @ fitted.mT)
    slopes = y @ fitted.mT @ bread
    scores = slopes @ x
    scores -= y
    scores *= change.mT @ bread @ fitted
    if "region" not in design.effects:
        scores = scores[..., :regions] + scores[..., regions:]
    # As in fixest, region effects are nested in the clusters and cost no degrees of freedom.
    parameters = len(terms) + 1 + ("year" in design.effects)
    correction = regions / (regions - 1) * (2 * regions - 1) / (2 * regions - parameters)
    mask = np.where(identified, 1.0, np.nan).reshape(replications, 1)
    return mask * (slopes @ change)[..., 0], mask * np.sqrt(correction * np.vecdot(scores, scores))


def _size(columns: list[Floats]) -> Floats:
    squares = np.stack([np.vecdot(column, column).sum(axis=0) for column in columns], axis=1)
    return np.sqrt(np.where(squares > 0, squares, 1.0))[:, :, None]


def _without_effects(columns: list[Floats], effects: tuple[str, ...]) -> Floats:
    """[replication, column, row]. Region effects become first differences; without them the periods are stacked."""
    _, replications, regions = columns[0].shape
    rows = np.empty((replications, len(columns), 1 if "region" in effects else 2, regions))
    for place, column in enumerate(columns):
        if "region" in effects:
            np.subtract(column[1], column[0], out=rows[:, place, 0])
        else:
            rows[:, place] = column.swapaxes(0, 1)
    if "year" in effects:
        rows -= rows.mean(axis=-1, keepdims=True)
    return rows.reshape(replications, len(columns), -1)


def _inverse(gram: Floats) -> tuple[Floats, Floats]:
    """Generalised inverses, and which of the matrices have full rank."""
    values, vectors = np.linalg.eigh(gram)
    kept = values > NEGLIGIBLE
    return (vectors * (kept / np.where(kept, values, 1.0))[:, None]) @ vectors.mT, np.all(kept, axis=1)
