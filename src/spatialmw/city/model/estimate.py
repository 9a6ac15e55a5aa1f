"""ε by maximum likelihood (the paper's eq. 38).

A Poisson regression of flows, zeros included, on log y − log(1 + ρκ), with residence × group × year and
workplace × group × year effects. Errors are clustered by pair of locations, both directions together.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from spatialmw.city.model.economy import Economy
from spatialmw.city.model.gravity import Gravity, fit_gravity
from spatialmw.city.model.pairs import Pairs
from spatialmw.econometrics.covariance import sandwich
from spatialmw.econometrics.fit import Fit
from spatialmw.errors import ConvergenceError, NotIdentifiedError
from spatialmw.limits import require_locations
from spatialmw.numerics.arrays import Floats, Ints, Mask

MOST_REFITS = 20
MOST_LOCATIONS = 2500  # in one year
BYTES_PER_PAIR = 1000


def estimate_epsilon(economies: Economy | Sequence[Economy], *, jackknife: bool = False) -> Fit:
    """ε from one economy, or pooled over several years of the same zone.

    With few locations the effects absorb most of each residual, and the clustered error is far too small.
    `jackknife` takes the error from refits that each leave out some pairs of locations, or from the noise of
    counting workers if that is larger.
    """
    years = [economies] if isinstance(economies, Economy) else economies
    ids = pd.Index(sorted({code for economy in years for code in economy.places.ids}))
    what = "Estimating epsilon, which setting parameters.epsilon avoids,"
    require_locations(what, len(ids), int(MOST_LOCATIONS / len(years) ** 0.5), BYTES_PER_PAIR * len(years))
    grid = _Grid.of(years, ids)
    with suppress(NotIdentifiedError):
        found = grid.fit(grid.cells)
        scores, clusters = found.scores[found.used][:, None], grid.numbered(found.used)
        bread = np.array([[1 / found.information]])
        codes = np.broadcast_to(clusters, found.used.shape)[found.used]
        covariance, count, degrees = sandwich(bread, scores, [codes], found.parameters)
        if np.isfinite(covariance).all():
            fit = Fit(("epsilon",), np.array([found.slope]), covariance, len(scores), count, degrees)
            return _jackknifed(fit, found, grid) if jackknife else fit
    raise NotIdentifiedError(
        "epsilon cannot be estimated: that takes commuting among locations at different distances. "
        "Set parameters.epsilon; the paper's estimates run from 6 to 20."
    )


def epsilon_by_year(economies: Mapping[int, Economy], *, jackknife: bool = False) -> pd.DataFrame:
    """year, estimate, std_error, lower, upper, observations, clusters: each year's economy on its own."""
    fits = {year: estimate_epsilon(economy, jackknife=jackknife).tidy() for year, economy in economies.items()}
    return pd.concat(fits, names=["year", "row"]).reset_index().drop(columns=["row", "term", "p_value"])


@dataclass(frozen=True)
class _Grid:
    """[year and group, residence, workplace]."""

    workers: Floats
    net_income: Floats
    cells: Mask
    commuted: Mask  # someone travels a distance

    @classmethod
    def of(cls, years: Sequence[Economy], ids: pd.Index) -> "_Grid":
        layers = []
        for economy in years:
            observed, at = economy.observed.on(Pairs.feasible(economy.places)), ids.get_indexer(economy.places.ids)
            pairs, employed = observed.pairs, observed.employed
            lived_in = pairs.by_residence(employed) > 0
            cells = lived_in[:, pairs.residence] & (observed.jobs > 0)[:, pairs.workplace]
            square = Pairs(len(ids), at[pairs.residence], at[pairs.workplace], pairs.cost).matrix
            values = square(employed), square(np.where(cells, observed.log_net_income, 0.0))
            layers.append((*values, square(cells) > 0, square(employed * pairs.cost) > 0))
        return cls(*map(np.concatenate, zip(*layers, strict=True)))

    def fit(self, cells: Mask, start: Gravity | None = None) -> Gravity:
        if not (self.commuted & cells).any():
            raise NotIdentifiedError("nobody commutes")
        return fit_gravity(self.workers, self.net_income, cells, start)

    @staticmethod
    def numbered(cells: Mask) -> Ints:
        """[residence, workplace]: a number for each pair of locations with a cell, the same in both directions."""
        present = cells.any(axis=0)
        numbers = np.triu(np.triu(present | present.T).cumsum().reshape(present.shape) - 1)
        return numbers + np.triu(numbers, 1).T


def _jackknifed(fit: Fit, found: Gravity, grid: _Grid) -> Fit:
    """The error is NaN where ε rests on a single pair."""
    pair = grid.numbered(grid.cells)
    refits = np.full(min(int(pair.max()) + 1, MOST_REFITS), np.nan)
    for left_out in range(len(refits)):
        with suppress(NotIdentifiedError, ConvergenceError):
            refits[left_out] = grid.fit(grid.cells & (pair % MOST_REFITS != left_out), found).slope
    # Only pairs of different locations say anything about distance.
    present = grid.cells.any(axis=0)
    clusters = min(len(refits), int(np.triu(present | present.T, 1).sum()))
    # A handful of refits can agree by chance, more closely than any counts could.
    variance = np.maximum((len(refits) - 1) * refits.var(), 1 / found.information)
    return replace(fit, covariance=np.array([[variance]]), clusters=clusters, degrees=clusters - 1)
