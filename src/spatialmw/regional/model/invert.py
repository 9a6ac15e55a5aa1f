"""The latent wage distribution behind two of a region's observed quantiles, in the Normal-markdown model.

With cut = mw + log m and c = (cut − μ) / σ, quantile q lies at z_q(c) = Φ⁻¹(1 − (1 − q) Φ(−c)) unless it is in the
spike. The ratio of two quantiles' distances from the cut rises with c, which it therefore identifies.
"""

from collections.abc import Mapping

import numpy as np
from scipy.special import ndtr, ndtri

from spatialmw.numerics.arrays import Floats
from spatialmw.numerics.roots import increasing_roots
from spatialmw.regional.model.normal import density

# Bounds on c: half of the workers priced out, and a minimum far below a very narrow distribution.
TIGHTEST, SLACKEST = 0.0, -1e4


def invert(quantiles: Mapping[float, Floats], minimum: Floats, markdown: float) -> tuple[Floats, Floats]:
    """μ and σ from two quantiles of log wages. NaN where one is in the spike, or no c within the bounds gives both."""
    (low, lower), (high, upper) = sorted(quantiles.items())
    cut = minimum + np.log(markdown)

    def ratio(c: Floats) -> tuple[Floats, Floats]:
        (top, top_slope), (bottom, bottom_slope) = _distance(c, high), _distance(c, low)
        return top / bottom, (top_slope - top / bottom * bottom_slope) / bottom

    def excess(c: Floats) -> tuple[Floats, Floats]:
        value, slope = ratio(c)
        return value / wanted - 1, slope / wanted

    least, most = ratio(np.array([SLACKEST, TIGHTEST]))[0]
    with np.errstate(all="ignore"):
        wanted = (upper - cut) / (lower - cut)
    fits = (lower > minimum + 1e-6) & (wanted > least) & (wanted < most)
    wanted = np.where(fits, wanted, (least + most) / 2)
    untruncated = (ndtri(high) - wanted * ndtri(low)) / (1 - wanted)
    c = increasing_roots(excess, np.array(SLACKEST), np.array(TIGHTEST), untruncated, "The latent wages")
    sigma = np.where(fits, (lower - cut) / _distance(c, low)[0], np.nan)
    return cut - sigma * c, sigma


def _distance(c: Floats, q: float) -> tuple[Floats, Floats]:
    """z_q − c, and its slope."""
    z = -ndtri((1 - q) * ndtr(-c))
    return z - c, (1 - q) * density(c) / density(z) - 1
