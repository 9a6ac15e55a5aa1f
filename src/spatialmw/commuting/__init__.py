"""Trade, commuting and migration across counties (Monte, Redding and Rossi-Hansberg 2015). See docs/commuting.md."""

from spatialmw.commuting.economy import build_economy
from spatialmw.commuting.invert import invert
from spatialmw.commuting.solve import solve_changes, solve_levels
from spatialmw.commuting.sweep import sweep
from spatialmw.config.commuting import Parameters, Shock
from spatialmw.config.solver import Solver

__all__ = ["Parameters", "Shock", "Solver", "build_economy", "invert", "solve_changes", "solve_levels", "sweep"]
