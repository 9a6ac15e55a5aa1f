"""Who lives and searches where, at what pay and with what chance of a job: one state of the economy."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spatialmw.city.model.pairs import Pairs
from spatialmw.numerics.arrays import Floats, logistic


@dataclass(frozen=True)
class Allocation:
    pairs: Pairs
    seekers: Floats  # O, [group, pair]
    log_odds: Floats  # log(ρ / (1 − ρ)) = log(f / ξ), [group, workplace]
    wage: Floats  # w, [group, workplace]
    benefit: Floats  # R, [group, residence]

    @cached_property
    def probability(self) -> Floats:
        """ρ, [group, workplace]."""
        return logistic(self.log_odds)

    @cached_property
    def pair_probability(self) -> Floats:
        return self.pairs.at_workplace(self.probability)

    @cached_property
    def employed(self) -> Floats:
        return self.seekers * self.pair_probability

    @cached_property
    def unemployed(self) -> Floats:
        return self.seekers * self.pairs.at_workplace(logistic(-self.log_odds))

    @cached_property
    def jobs(self) -> Floats:
        return self.pairs.by_workplace(self.employed)

    @cached_property
    def income(self) -> Floats:
        """Expected income y, [group, pair]."""
        return expected_income(self.pairs, self.probability, self.wage, self.benefit)

    @cached_property
    def log_net_income(self) -> Floats:
        """log y − log(1 + ρκ), [group, pair]."""
        return np.log(self.income) - np.log1p(self.pair_probability * self.pairs.cost)

    @cached_property
    def residents_income(self) -> Floats:
        """Income of all groups by residence, to which rent is proportional."""
        return self.pairs.by_residence(self.seekers * self.income).sum(axis=0)

    def on(self, pairs: Pairs) -> "Allocation":
        """The same allocation on a longer list of pairs, with nobody on the added ones."""
        seekers = self.pairs.matrix(self.seekers)[:, pairs.residence, pairs.workplace]
        return Allocation(pairs, seekers, self.log_odds, self.wage, self.benefit)


def expected_income(pairs: Pairs, probability: Floats, wage: Floats, benefit: Floats) -> Floats:
    return pairs.at_workplace(probability * wage) + pairs.at_workplace(1 - probability) * pairs.at_residence(benefit)
