"""The fundamentals that make the data an equilibrium (the paper's appendix G.2-G.4).

Amenities T and X scale the kernel [y / (1 + ρκ)]^ε to the observed residents and seekers. Productivity
follows from the first-order conditions at a goods price of one.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from spatialmw.city.model.allocation import Allocation
from spatialmw.city.model.economy import Economy
from spatialmw.city.model.firms import Firms, log_unit_cost, markup_exponent
from spatialmw.city.model.markets import Markets
from spatialmw.city.model.matching import matching_technology
from spatialmw.city.model.pairs import Pairs
from spatialmw.city.model.tables import long_table
from spatialmw.city.settings.parameters import Parameters
from spatialmw.config.solver import Solver
from spatialmw.errors import InputError
from spatialmw.numerics.arrays import Floats, divide, log_or
from spatialmw.numerics.scaling import scale_matrix
from spatialmw.places import Places

MARGIN_TOLERANCE = Solver(tolerance=1e-12)


@dataclass(frozen=True)
class Fundamentals:
    places: Places
    groups: tuple[str, ...]
    parameters: Parameters
    pairs: Pairs
    total_seekers: Floats
    wage: Floats
    benefit: Floats
    log_residential_amenity: Floats  # −∞ where the group has no residents
    log_workplace_amenity: Floats  # −∞ where it has no jobs
    productivity: Floats  # B, in dollars of output, [workplace]
    skill_weight: Floats  # α, summing to one in each workplace
    output: Floats
    separation_rate: Floats  # ξ, [group]
    matching_efficiency: Floats  # Ω, [group]
    recruiters: Floats  # r, per vacancy, [group]

    def markets(self) -> Markets:
        eta, pairs = self.parameters.matching_elasticity, self.pairs
        # τ = r / q, and the filling rate is q = Ω^(1 / (1 − η)) f^(−η / (1 − η)); even odds are f = ξ.
        filling = self.matching_efficiency ** (1 / (1 - eta))
        filling = filling * self.separation_rate ** -markup_exponent(self.parameters)
        reference = np.where(self.skill_weight > 0, self.skill_weight * self.productivity, 1.0)
        return Markets(
            pairs=pairs,
            log_weight=self.log_residential_amenity[:, pairs.residence]
            + self.log_workplace_amenity[:, pairs.workplace],
            total_seekers=self.total_seekers,
            wage=self.wage,
            benefit=self.benefit,
            land=self.places.land,
            firms=Firms(self.skill_weight, reference, self.output, self.recruiters / filling),
            epsilon=required_epsilon(self.parameters),
            parameters=self.parameters,
        )

    def tidy(self) -> pd.DataFrame:
        """id, group, variable, value. Amenities and productivity have geometric means of one."""
        log_productivity = np.where(self.output > 0, np.log(self.productivity), -np.inf)
        values = {
            "residential_amenity": np.exp(self.log_residential_amenity),
            "workplace_amenity": np.exp(self.log_workplace_amenity),
            "productivity": np.exp(_centred(log_productivity)),
            "skill_weight": self.skill_weight,
            "output": self.output,
        }
        return long_table(self.places, self.groups, {"value": values})


def required_epsilon(parameters: Parameters) -> float:
    if parameters.epsilon is None:
        raise InputError("epsilon is not set. Pass Parameters(epsilon=...), for example from estimate_epsilon.")
    return parameters.epsilon


def scale_pairs(pairs: Pairs, log_kernel: Floats, by_residence: Floats, by_workplace: Floats, what: str) -> Floats:
    """The log factors, by residence and by workplace, that scale a kernel to these totals."""
    homes, workplaces = by_residence > 0, by_workplace > 0
    square = pairs.matrix(log_kernel, -np.inf)[np.ix_(homes, workplaces)]
    factors = np.full((2, pairs.locations), -np.inf)
    factors[0, homes], factors[1, workplaces], _ = scale_matrix(
        square, by_residence[homes], by_workplace[workplaces], MARGIN_TOLERANCE, what
    )
    return factors


def fit_group(observed: Allocation, s: int, epsilon: float, name: str) -> Floats:
    """The factors that scale one group's kernel to its observed totals."""
    pairs, what = observed.pairs, f"The inversion of the {name} group's amenities"
    totals = pairs.by_residence(observed.seekers)[s], pairs.by_workplace(observed.seekers)[s]
    return scale_pairs(pairs, epsilon * observed.log_net_income[s], *totals, what)


def fit_flows(economy: Economy, epsilon: float) -> tuple[Allocation, Floats, Floats]:
    """The model's flows with the observed residents and seekers, and their log row and column factors."""
    observed = economy.observed.on(Pairs.feasible(economy.places, "The inversion, like `baseline: fitted`,"))
    pairs = observed.pairs
    log_kernel = epsilon * observed.log_net_income
    log_row, log_column = np.stack([fit_group(observed, s, epsilon, name) for s, name in enumerate(economy.groups)], 1)
    seekers = np.exp(log_kernel + log_row[:, pairs.residence] + log_column[:, pairs.workplace])
    return replace(observed, seekers=seekers), log_row, log_column


def invert(
    economy: Economy, parameters: Parameters, separation_rates: Mapping[str, float] | None = None
) -> Fundamentals:
    """The amenities, productivity and matching technology under which the fitted flows are an equilibrium.

    A group that `separation_rates` does not list has the parameters' rate.
    """
    epsilon, sigma = required_epsilon(parameters), parameters.substitution
    fitted, log_row, log_column = fit_flows(economy, epsilon)
    log_rent = log_or(fitted.residents_income / economy.places.land, 0.0)

    firms = Firms.calibrated_to(fitted, parameters)
    weight = firms.reference_cost * divide(fitted.jobs, fitted.jobs.sum(axis=0)) ** (1 / sigma)
    weight = divide(weight, weight.sum(axis=0))
    log_productivity = log_unit_cost(weight, log_or(divide(firms.reference_cost, weight), 0.0), sigma, weight > 0)

    matching = matching_technology(fitted, economy.groups, parameters, separation_rates or {})
    return Fundamentals(
        places=economy.places,
        groups=economy.groups,
        parameters=parameters,
        pairs=fitted.pairs,
        total_seekers=fitted.seekers.sum(axis=1),
        wage=fitted.wage,
        benefit=fitted.benefit,
        log_residential_amenity=np.array(
            [_centred(row) for row in log_row + epsilon * parameters.housing_share * log_rent]
        ),
        log_workplace_amenity=np.array([_centred(row) for row in log_column]),
        productivity=np.exp(log_productivity),
        skill_weight=weight,
        output=firms.output,
        separation_rate=matching["separation_rate"].to_numpy(),
        matching_efficiency=matching["matching_efficiency"].to_numpy(),
        recruiters=matching["recruiters"].to_numpy(),
    )


def _centred(logs: Floats) -> Floats:
    return logs - logs[np.isfinite(logs)].mean()
