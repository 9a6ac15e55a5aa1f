"""The record that every solved result carries."""

from dataclasses import dataclass

from spatialmw.config.solver import Solver
from spatialmw.errors import ConvergenceError


@dataclass(frozen=True)
class Convergence:
    iterations: int
    residual: float  # the largest absolute error in any equation, in logs


def not_converged(what: str, record: Convergence, solver: Solver) -> ConvergenceError:
    if record.iterations >= solver.max_iterations:
        advice = "Raise solver.max_iterations, or try a smaller shock"
    elif record.residual < 1e-9:
        advice = "Rounding error allows no closer answer: loosen solver.tolerance"
    else:
        advice = "There may be no solution: try a smaller shock or less extreme parameters"
    return ConvergenceError(
        f"{what} did not converge: the largest error is {record.residual:.1e} after {record.iterations} "
        f"iterations, against a tolerance of {solver.tolerance:.0e}. {advice}."
    )
