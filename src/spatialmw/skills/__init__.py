"""Geography and the skill premium (Farrokhi and Jinkins 2019). See docs/skills.md."""

from spatialmw.config.skills import GreatCircle, Parameters, Shock
from spatialmw.config.solver import Solver
from spatialmw.skills.counterfactual import solve_changes
from spatialmw.skills.decompose import decompose
from spatialmw.skills.economy import build_economy
from spatialmw.skills.estimate import estimate_elasticities
from spatialmw.skills.experiments import fit_regional_shock, trade_cost_path
from spatialmw.skills.invert import invert
from spatialmw.skills.solve import solve_levels
from spatialmw.skills.stability import check_starts, is_stable

__all__ = [
    "GreatCircle",
    "Parameters",
    "Shock",
    "Solver",
    "build_economy",
    "check_starts",
    "decompose",
    "estimate_elasticities",
    "fit_regional_shock",
    "invert",
    "is_stable",
    "solve_changes",
    "solve_levels",
    "trade_cost_path",
]
