"""ε by maximum likelihood (the paper's eq. 38).

A Poisson regression of flows, zeros included, on log y − log(1 + ρκ), with residence × group × year and
workplace × group × year effects. Errors are clustered by pair of locations, both directions together.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from spatialmw.city.model.economy import Economy
from spatialmw.city.model.pairs import Pairs
from spatialmw.econometrics.fit import Fit
from spatialmw.econometrics.poisson import fit_poisson
from spatialmw.errors import ConvergenceError, NotIdentifiedError
from spatialmw.limits import require_locations

EFFECTS = [("residence", "group", "year"), ("workplace", "group", "year")]
MOST_REFITS = 20
MOST_LOCATIONS = 2500  # in one year
BYTES_PER_PAIR = 1000


def estimate_epsilon(economies: Economy | Sequence[Economy], *, jackknife: bool = False) -> Fit:
    """ε from one economy, or pooled over several years of the same zone.

    With few locations the effects absorb most of each residual, and the clustered error is far too small.
    `jackknife` takes the error from refits that each leave out some pairs of locations.
    """
    years = [economies] if isinstance(economies, Economy) else economies
    for economy in years:
        what = "Estimating epsilon, which setting parameters.epsilon avoids,"
        require_locations(
            what, len(economy.places), int(MOST_LOCATIONS / len(years) ** 0.5), BYTES_PER_PAIR * len(years)
        )
    cells = pd.concat([_cells(economy).assign(year=year) for year, economy in enumerate(years)], ignore_index=True)
    with suppress(NotIdentifiedError):
        if (cells["workers"] * cells["cost"]).any():
            fit = fit_poisson(cells, "workers", ["epsilon"], effects=EFFECTS, clusters=[("first", "second")])
            if np.isfinite(fit.covariance).all():
                return _jackknifed(fit, cells) if jackknife else fit
    raise NotIdentifiedError(
        "epsilon cannot be estimated: that takes commuting among locations at different distances. "
        "Set parameters.epsilon; the paper's estimates run from 6 to 20."
    )


def _jackknifed(fit: Fit, cells: pd.DataFrame) -> Fit:
    """The error is NaN where ε rests on a single pair."""
    batch = cells.groupby(["first", "second"]).ngroup() % MOST_REFITS
    count = int(batch.max()) + 1
    refits = np.full(count, np.nan)
    for left_out in range(count):
        kept = cells[batch != left_out]
        with suppress(NotIdentifiedError, ConvergenceError):
            if (kept["workers"] * kept["cost"]).any():
                refits[left_out] = fit_poisson(kept, "workers", ["epsilon"], effects=EFFECTS).coefficients[0]
    # Only pairs of different locations say anything about distance.
    clusters = min(count, cells[cells["first"] != cells["second"]].groupby(["first", "second"]).ngroups)
    return replace(fit, covariance=np.array([[(count - 1) * refits.var()]]), clusters=clusters, degrees=clusters - 1)


def _cells(economy: Economy) -> pd.DataFrame:
    observed = economy.observed.on(Pairs.feasible(economy.places))
    pairs, ids = observed.pairs, np.array(economy.places.ids)
    lived_in = pairs.by_residence(observed.seekers) > 0
    group, pair = np.nonzero(lived_in[:, pairs.residence] & (observed.jobs > 0)[:, pairs.workplace])
    residence, workplace = ids[pairs.residence[pair]], ids[pairs.workplace[pair]]
    return pd.DataFrame(
        {
            "workers": observed.employed[group, pair],
            "epsilon": observed.log_net_income[group, pair],
            "cost": pairs.cost[pair],
            "group": group,
            "residence": residence,
            "workplace": workplace,
            "first": np.where(residence < workplace, residence, workplace),
            "second": np.where(residence < workplace, workplace, residence),
        }
    )
