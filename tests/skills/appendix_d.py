"""The algorithms of Farrokhi and Jinkins (2019), appendix D, for symmetric trade costs. Numbers are the paper's."""

import numpy as np


def invert(workers, wages, costs, p, tolerance=1e-14):
    """D.1: Ā, β̄ and ū, the first and the last up to scale."""
    (n_h, n_l), (w_h, w_l), s, delta = workers, wages, p.sigma, p.goods_share
    bias = w_h / w_l * (n_h / n_l) ** (1 / p.rho) * n_h**-p.phi  # 23
    beta = np.array([bias, np.ones_like(bias)]) / (1 + bias)
    b = w_h * n_h / (w_h * n_h + w_l * n_l)
    nu = ((beta[0] * n_h**p.phi) ** p.rho * w_h ** (1 - p.rho) + beta[1] ** p.rho * w_l ** (1 - p.rho)) ** (
        1 / (1 - p.rho)
    )
    kernel = (nu ** (1 - s) * b / (n_h * w_h))[:, None] * costs ** (1 - s) * nu ** (1 - s)
    f, change = np.ones(len(b)) / len(b), np.inf
    while change > tolerance:
        new = np.sqrt(f * (kernel @ (1 / f)))  # 32, by half steps: whole ones swing from side to side
        new /= new.sum()
        f, change = new, np.abs(new / f - 1).max()
    a = f ** (1 / (1 - s))
    u_h = (
        (n_h * w_h / b) ** (1 - delta)
        * n_h ** ((s - 1 - delta * p.theta) / ((s - 1) * p.theta))
        * w_h ** ((1 - s - delta) / (s - 1))
        * b ** (delta / (s - 1))
        * (a / nu) ** delta
    )
    u_l = u_h * w_h / w_l * (n_l / n_h) ** (1 / p.theta)  # 22
    return a / (n_h + n_l) ** p.alpha, beta, np.array([u_h, u_l])


def solve(productivity, beta, amenity, totals, kernel, p, tolerance=1e-10):
    """D.2 from equal populations: workers, wages, welfare and the count of iterations. `kernel` is d^(1−σ).

    The paper does not say how a new f gives a new n_H. Inverting its step 6 diverges, so each place's n_H
    takes a Newton step on its own line of 37.
    """
    s, delta, theta, rho, phi = p.sigma, p.goods_share, p.theta, p.rho, p.phi
    both, (big_h, big_l), u_h = theta + rho, totals, amenity[0]
    bias, taste = beta[0] / beta[1], amenity[0] / amenity[1]
    congestion = (1 - delta) / delta + 1 / (delta * theta)
    slope = (s - 1) * (congestion - ((s - 1) * (p.alpha + congestion) - 1) / (2 * s - 1))  # of log f − log new f in n_H
    n_h = np.full(len(u_h), big_h / len(u_h))
    for iteration in range(1, 10_000):
        pi = (bias * taste) ** (-theta * rho / both) * (n_h / big_h) ** ((theta * (1 - rho * phi) + rho) / both)
        ratio = (big_h / big_l) ** (-1 / rho) * big_h**phi * pi.sum() ** (-both / (theta * rho))  # 16
        n_l = big_l * pi / pi.sum()  # 33
        premium = (ratio / taste) ** (theta / both) * (bias**rho * n_h ** (phi * rho) * big_l / big_h) ** (1 / both)
        b = 1 / (1 + n_l / n_h / premium)
        nu = (beta[0] * n_h**phi) ** (rho / (1 - rho)) * b ** (-1 / (1 - rho))  # 17
        rent = n_h / b  # 18
        a = productivity * (n_h + n_l) ** p.alpha
        pull = u_h ** ((s - 1) / delta) * rent ** ((1 - s) * (1 - delta) / delta) * n_h ** ((1 - s) / (delta * theta))
        w_h = (b * (a / nu) ** (s - 1) / (pull * n_h)) ** (1 / (2 * s - 1))  # 36
        f = w_h ** (1 - s)
        new = pull * (kernel @ ((a / nu) ** (s - 1) * f))  # 37
        guess = n_h * (new / f) ** (1 / slope)
        guess *= big_h / guess.sum()
        if np.abs(np.log(guess / n_h)).max() <= tolerance:
            high = big_h ** (1 / theta) * (f.sum() / new.sum()) ** (delta / (1 - s))
            return np.array([n_h, n_l]), np.array([w_h, w_h / premium]), np.array([high, high / ratio]), iteration
        n_h = guess
    raise AssertionError("appendix D did not converge")
