"""The Normal-markdown model, in closed form.

Latent log wages are N(μ, σ²). Workers below mw + log m lose their jobs, and those between there and mw are paid mw.
A mass X of extra jobs may appear, spread as a falling triangle on [mw, mw + B].
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr, ndtri

from spatialmw.numerics.arrays import Floats
from spatialmw.numerics.roots import increasing_roots


def density(z: Floats) -> Floats:
    return np.exp(-z * z / 2) / np.sqrt(2 * np.pi)


@dataclass(frozen=True)
class NormalMarket:
    """Any number of labour markets: `mu`, `sigma` and `minimum` share a shape."""

    mu: Floats
    sigma: Floats
    minimum: Floats
    markdown: float
    extra_base: float = 0.0
    extra_height: float = 0.0

    def _z(self, wage: Floats) -> Floats:
        return (wage - self.mu) / self.sigma

    @cached_property
    def lost(self) -> Floats:
        return ndtr(self._z(self.minimum + np.log(self.markdown)))

    @cached_property
    def extra(self) -> Floats:
        area = self.extra_base * self.extra_height / 2
        return area * density(self._z(self.minimum)) / self.sigma if area else np.zeros_like(self.mu)

    @cached_property
    def employment(self) -> Floats:
        return 1 - self.lost + self.extra

    @cached_property
    def at_minimum(self) -> Floats:
        """The mass of jobs in the spike."""
        return ndtr(self._z(self.minimum)) - self.lost

    def quantile(self, q: float) -> Floats:
        mass = q * self.employment + self.lost
        # Exact wherever all the extra jobs lie below the quantile.
        wage = np.maximum(self.mu + self.sigma * ndtri(np.maximum(mass - self.extra, 0)), self.minimum)
        above_spike = q * self.employment > self.at_minimum
        inside = above_spike & (self.extra > 0) & (wage < self.minimum + self.extra_base)
        if inside.any():
            wage[inside] = self._among_extra_jobs(inside, mass[inside])
        return wage

    def _among_extra_jobs(self, chosen: Floats, mass: Floats) -> Floats:
        mu, sigma, minimum, extra = (values[chosen] for values in (self.mu, self.sigma, self.minimum, self.extra))
        base = self.extra_base

        def excess(wage: Floats) -> tuple[Floats, Floats]:
            z, left = (wage - mu) / sigma, 1 - (wage - minimum) / base
            return ndtr(z) + extra * (1 - left * left) - mass, density(z) / sigma + 2 * extra * left / base

        return increasing_roots(excess, minimum, minimum + base, minimum + base / 3, "A wage quantile")

    def exposure(self, new_minimum: Floats) -> tuple[Floats, Floats]:
        """The fraction affected and the gap. Both are zero where the minimum does not rise."""
        z0, z1, sigma = self._z(self.minimum), self._z(new_minimum), self.sigma
        mean, floor = np.exp(self.mu + sigma**2 / 2), np.exp(self.minimum)
        affected, above = ndtr(z1) - self.lost, ndtr(sigma - z0)
        low_bill = floor * self.at_minimum + mean * (above - ndtr(sigma - z1))
        bill = floor * self.at_minimum + mean * above
        if self.extra.any():
            base = self.extra_base

            def triangle_bill(reach: Floats | float) -> Floats:
                return self.extra * floor * 2 * ((base - reach + 1) * np.exp(reach) - base - 1) / base**2

            reach = np.minimum(new_minimum - self.minimum, base)
            affected = affected + self.extra * (1 - (1 - reach / base) ** 2)
            low_bill, bill = low_bill + triangle_bill(reach), bill + triangle_bill(base)
        rises = new_minimum > self.minimum + 1e-9  # a rounding error must not expose the whole spike
        return rises * affected / self.employment, rises * (np.exp(new_minimum) * affected - low_bill) / bill
