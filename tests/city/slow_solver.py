"""The city model written the slow, obvious way. It shares no code and no reduction with the package.

It works in levels, with the matching function and the production function as primitives. Firms' demand is
never solved for: the unknowns are tightness and rents, and the conditions are the first-order ones.
"""

import numpy as np
from scipy.optimize import fsolve


def solve_slowly(zone, sigma=2.0, zeta=0.0, housing=0.4, eta=0.5, recruiting=0.025, **new):
    """`new` may hold wage, benefit and kappa, and the factors home, work and productivity."""
    size, eps, separation = len(zone.ids), zone.epsilon, np.array([[0.2], [0.1], [0.05]])
    power = (sigma - 1) / sigma

    jobs = zone.seekers.sum(axis=1) * zone.rho
    finding = separation * zone.rho / (1 - zone.rho)
    mean_finding = (finding * jobs).sum(axis=1, keepdims=True) / jobs.sum(axis=1, keepdims=True)
    omega = mean_finding / (mean_finding / 1.3) ** (1 - eta)
    theta0 = (finding / omega) ** (1 / (1 - eta))

    def markup(theta):
        return recruiting * 1.3 / (omega * theta**-eta)

    output0 = (zone.wage * (1 + markup(theta0)) * jobs).sum(axis=0)
    weight = zone.wage * (1 + markup(theta0)) * (jobs / output0) ** (1 / sigma)
    rent0 = housing * (zone.seekers * zone.income).sum(axis=(0, 2)) / zone.land
    amenity = zone.seekers / (zone.income / (1 + zone.rho[:, None] * zone.kappa) / rent0[:, None] ** housing) ** eps

    wage, benefit, kappa = (new.get(name, getattr(zone, name)) for name in ("wage", "benefit", "kappa"))
    home, work, skill = (new.get(name, np.ones((3, size))) for name in ("home", "work", "productivity"))

    def state(unknowns):
        theta, rent = np.exp(unknowns[: 3 * size]).reshape(3, size), np.exp(unknowns[3 * size :])
        finding = omega * theta ** (1 - eta)
        rho = finding / (separation + finding)
        psi, income = np.zeros((2, 3, size, size))
        for s, n, i in np.ndindex(psi.shape):
            income[s, n, i] = rho[s, i] * wage[s, i] + (1 - rho[s, i]) * benefit[s, n]
            utility = income[s, n, i] / ((1 + rho[s, i] * kappa[n, i]) * rent[n] ** housing)
            psi[s, n, i] = amenity[s, n, i] * home[s, n] * work[s, i] * utility**eps
        total = zone.seekers.sum(axis=(1, 2), keepdims=True)
        return theta, rent, rho, income, psi, total * psi / psi.sum(axis=(1, 2), keepdims=True)

    def conditions(unknowns):
        theta, rent, rho, income, _, seekers = state(unknowns)
        hired = seekers.sum(axis=1) * rho
        output = (weight * (skill * hired) ** power).sum(axis=0) ** (1 / power)
        marginal_product = weight * skill**power * (output / hired) ** (1 / sigma)
        price = np.log(wage * (1 + markup(theta)) / marginal_product)  # the same for every group
        scale = price[0] if np.isinf(zeta) else np.log(output / output0) + zeta * price[0]
        housing_market = np.log(housing * (seekers * income).sum(axis=(0, 2)) / (zone.land * rent))
        return np.concatenate([price[1] - price[0], price[2] - price[0], scale, housing_market])

    root = fsolve(conditions, np.log(np.append(theta0, rent0)), xtol=1e-13, full_output=True)[0]
    assert np.abs(conditions(root)).max() < 1e-11
    _, rent, rho, income, psi, seekers = state(root)
    workers = seekers * rho[:, None]
    search = (psi.sum(axis=(1, 2)) / zone.seekers.sum(axis=(1, 2))) ** (1 / eps)

    def utilities(rho, wage, benefit, kappa, income):
        scale = (1 + rho[:, None] * kappa) / income
        return scale * wage[:, None] / (1 + kappa), scale * benefit[:, :, None]

    old = utilities(zone.rho, zone.wage, zone.benefit, zone.kappa, zone.income)
    now = utilities(rho, wage, benefit, kappa, income)
    weights = zone.seekers * zone.rho[:, None], zone.seekers * (1 - zone.rho[:, None])
    employed, unemployed = (search * np.average(now[k] / old[k], (1, 2), weights[k]) for k in (0, 1))
    return {
        "employment": workers.sum(axis=1),
        "job_seekers": seekers.sum(axis=1),
        "residents": seekers.sum(axis=2),
        "in_commuters": (workers * (1 - np.eye(size))).sum(axis=1),
        "out_commuters": (workers * (1 - np.eye(size))).sum(axis=2),
        "unemployed": (seekers - workers).sum(axis=2),
        "employment_probability": rho,
        "wage": wage,
        "rent": (rent / rent0)[None],
        "welfare": np.stack([search, employed, unemployed], axis=1),
    }
