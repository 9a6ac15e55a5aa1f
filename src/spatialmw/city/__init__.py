"""A minimum wage in spatial equilibrium with unemployment (Pérez Pérez 2022). See docs/city.md and docs/policy.md."""

from spatialmw.city.bite import low_wage_workers
from spatialmw.city.calibrate import calibrate_bite
from spatialmw.city.curves import policy_curve
from spatialmw.city.decompose import decompose
from spatialmw.city.economy import build_economy
from spatialmw.city.estimate import estimate_epsilon
from spatialmw.city.gmm import estimate_epsilon_gmm
from spatialmw.city.invert import invert
from spatialmw.city.sensitivity import elasticities_by_size
from spatialmw.city.solve import solve_changes, solve_levels
from spatialmw.city.uncertainty import intervals
from spatialmw.config.city import Parameters, Shock
from spatialmw.config.policy import Uncertainty
from spatialmw.config.solver import Solver

__all__ = [
    "Parameters",
    "Shock",
    "Solver",
    "Uncertainty",
    "build_economy",
    "calibrate_bite",
    "decompose",
    "elasticities_by_size",
    "estimate_epsilon",
    "estimate_epsilon_gmm",
    "intervals",
    "invert",
    "low_wage_workers",
    "policy_curve",
    "solve_changes",
    "solve_levels",
]
