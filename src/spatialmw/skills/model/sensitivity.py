"""The same shocks under other values of the elasticities."""

from collections.abc import Sequence

import pandas as pd

from spatialmw.config.solver import Solver
from spatialmw.errors import ConvergenceError
from spatialmw.skills.model.counterfactual import solve_changes
from spatialmw.skills.model.invert import Inversion, invert
from spatialmw.skills.model.stability import is_stable
from spatialmw.skills.settings import Shock

# Values that the paper cites from other work, and no advantage of size for the high-skilled.
ALTERNATIVES = {"sigma": 9.0, "theta": 3.3, "rho": 1.6, "phi": 0.0, "alpha": 0.1}


def sensitivity(inversion: Inversion, shocks: Sequence[Shock], solver: Solver) -> pd.DataFrame:
    """Welfare, new over old, with one parameter changed and the data inverted again; NaN if no stable answer."""
    rows, given = [], inversion.fundamentals.parameters
    for name, value in ALTERNATIVES.items():
        try:
            other = invert(inversion.economy, given.replace(**{name: value}), solver)
            result = solve_changes(other, shocks, solver)
            welfare = result.welfare if is_stable(result.fundamentals, result.after) else {}
        except ConvergenceError:
            welfare = {}
        rows.append({"parameter": name, "used": getattr(given, name), "instead": value, **welfare})
    return pd.DataFrame(rows, columns=["parameter", "used", "instead", "high", "low"])
