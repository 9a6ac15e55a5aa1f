"""The model written the slow, obvious way: every (x₁, x₂, x₃) is a state, and nothing is shared with the kernels."""

from functools import cache
from types import SimpleNamespace

import numpy as np
from scipy.interpolate import barycentric_interpolate
from scipy.optimize import brentq
from scipy.special import ndtr

B = 0.95**0.25
Z = np.linspace(-2, 4, 10)
F = np.exp(-(Z**2) / 2) / np.exp(-(Z**2) / 2).sum()


def gain(gap, sd):
    return gap * ndtr(gap / sd) + sd * np.exp(-((gap / sd) ** 2) / 2) / np.sqrt(2 * np.pi)


def own(economy, kind):
    return SimpleNamespace(
        **{name: value[kind] if value.ndim == 2 else value for name, value in economy.values.items()}
    )


def wages(p, j, quarters):
    years = np.array(quarters) / 4
    total = years.sum()
    growth = p.reward[j] * p.learning @ years + p.curvature[j] * p.quadratic * total**2 + p.cubic * total**3
    return p.intercept[j] + growth + p.match_sd[j] * Z


def choices(p, work, j, years, yearly=False):
    """Values and probabilities in class j, given W[class, match]. The last axes of `away` are class and match."""
    reach = p.reach * [p.own_class_reach if k == j else 1 for k in range(3)]
    abroad = work - (p.moving_cost + p.moving_cost_slope * years + p.moving_cost_curve * years**2)

    def search(function, held, sd):
        away = reach[:, None] * F * function(abroad - held, np.hypot(sd, p.moving_sd))
        return F * function(work[j] - held, sd), away

    def expected(held, sd):
        return sum(part.sum() for part in search(gain, held, sd))

    def taken(held, sd):
        return search(lambda gap, spread: ndtr(gap / spread), held, sd)

    flow, rate = p.amenity[j] / 3 + p.benefit[j], p.unemployed_offers[j]
    idle = brentq(
        lambda u: flow + B ** (1 / 3) * (u + rate * expected(u, p.unemployment_sd)) - u, -1e4, 1e4, xtol=1e-12
    )
    offers, layoff = p.job_offers[j], p.layoff[j]
    if yearly:
        some = offers * (1 + reach.sum())
        offers, layoff = offers * (1 - (1 - some) ** 4) / some, 1 - (1 - layoff) ** 4
    kept = work[j] + offers * np.array([expected(held, p.switching_sd) for held in work[j]])
    leave = layoff + (1 - layoff) * ndtr((idle - kept) / p.unemployment_sd)
    home, away = (np.array(part) for part in zip(*(taken(held, p.switching_sd) for held in work[j]), strict=True))
    home, away = home * (offers * (1 - leave))[:, None], away * (offers * (1 - leave))[:, None, None]
    found_home, found_away = (rate * part for part in taken(idle, p.unemployment_sd))
    return SimpleNamespace(
        idle=idle,
        end=layoff * idle + (1 - layoff) * (kept + gain(idle - kept, p.unemployment_sd)),
        leave=leave,
        home=home,
        away=away,
        stay=1 - leave - home.sum(axis=1) - away.sum(axis=(1, 2)),
        found_home=found_home,
        found_away=found_away,
        find=found_home.sum() + found_away.sum(),
    )


def full_lattice(p, starts):
    """A function from the quarters worked in each class to W and each class's choices."""

    @cache
    def state(quarters):
        n = starts.index(sum(quarters))
        length, work = starts[n + 1] - starts[n], np.empty((3, 10))
        for j in range(3):
            after = tuple(worked + length * (k == j) for k, worked in enumerate(quarters))
            flow = p.amenity[j] + wages(p, j, after)
            later = flow * (1 - B**120) / (1 - B) if sum(after) == starts[-1] else state(after)[1][j].end
            work[j] = flow * (1 - B**length) / (1 - B) + B**length * later
        yearly = n > 0 and starts[n] - starts[n - 1] == 4
        return work, [choices(p, work, j, sum(quarters) / 4, yearly) for j in range(3)]

    return state


def interpolated(policy, period, quarters, learning):
    """The reduced solver's [kind, class, match] for a worker with these quarters in each class."""
    mean = learning @ quarters / sum(quarters) if sum(quarters) else learning[0]
    return barycentric_interpolate(policy.nodes, policy.table[period], mean)
