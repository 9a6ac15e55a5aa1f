"""The likelihood of job histories: a filter over each job's unobserved match, mixed over two latent types."""

from functools import lru_cache

import numpy as np

from spatialmw.careers.model import kernels
from spatialmw.careers.model.economy import Economy
from spatialmw.careers.model.panel import Panel
from spatialmw.careers.model.solve import pack, solve_type
from spatialmw.config.solver import Solver
from spatialmw.numerics.arrays import Floats, log_or


class Likelihood:
    """Call it with an economy for each worker's log likelihood, given the class of his first job."""

    def __init__(self, panel: Panel, nodes: int = 3) -> None:
        self.panel, self.nodes, self.solver = panel, nodes, Solver(tolerance=1e-11)
        # Most parameters belong to one type, so a derivative finds the other type's part here.
        self._of_type = lru_cache(maxsize=128)(self._filter)

    def _filter(self, packed: bytes) -> Floats:
        policy = solve_type(np.frombuffer(packed).reshape(-1, 3).copy(), self.nodes, self.solver)
        panel, workers = self.panel, len(self.panel.lengths)
        room = np.zeros((8, workers + kernels.OFFERS + self.nodes))
        kernels.filter_matches(
            policy.packed,
            tuple(policy.nodes),
            policy.table,
            policy.first_match(),
            panel.lengths,
            panel.rows,
            panel.wages,
            room,
        )
        return room[7, :workers].copy()

    def _joint(self, economy: Economy) -> Floats:
        low = economy["low_share"][self.panel.sizes[:, 0]]
        by_type = np.array([self._of_type(pack(economy, kind).tobytes()) for kind in range(2)])
        return by_type + log_or(np.array([low, 1 - low]), -np.inf)

    def __call__(self, economy: Economy) -> Floats:
        return np.logaddexp(*self._joint(economy))

    def high_type(self, economy: Economy) -> Floats:
        """Each worker's posterior probability of being the high type."""
        return np.exp(self._joint(economy)[1] - self(economy))
