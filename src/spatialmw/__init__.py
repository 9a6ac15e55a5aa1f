"""What a minimum wage does to jobs, commuting, migration, rents and welfare across places."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from os import PathLike
from typing import TYPE_CHECKING, Any

from spatialmw.errors import ConvergenceError, InputError, NoEquilibriumError, SpatialMWError
from spatialmw.moved import Forwarder

if TYPE_CHECKING:
    from spatialmw.commands.solution import Solution

__version__ = "0.1.0"
__all__ = ["ConvergenceError", "InputError", "NoEquilibriumError", "SpatialMWError", "__version__", "solve"]
sys.meta_path.append(Forwarder())


def solve(scenario: str | PathLike[str] | Mapping[str, Any], *, report: bool = True) -> Solution:
    """Solve a scenario, given as a YAML file or as a mapping with the same keys. Nothing is written.

    Without `report`, the work that only a report needs is skipped, and the solution writes none.
    """
    # Imported here so that `import spatialmw` and `spatialmw --help` answer at once.
    from spatialmw.commands.solve import solve_scenario

    return solve_scenario(scenario, report)
