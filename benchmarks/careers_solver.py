"""One solve of the careers model, both types, against the full lattice of years worked in each class.

The baseline is compiled too. It calls the same routine at each state, and starts Newton from a neighbouring state.
"""

import time
from collections.abc import Callable
from functools import partial

import numpy as np
from numba import njit

from spatialmw.careers import preset, solve
from spatialmw.careers.model.kernels import ALPHA, B1, DISCOUNT, END, IDLE, RETIREMENT, SIGMA, WORK, Z, choose, wage
from spatialmw.careers.model.solve import STARTS, pack


@njit
def full_lattice(p: np.ndarray, starts: np.ndarray) -> tuple[np.ndarray, int]:
    """The state at entry, and the number of states."""
    later, now = np.zeros((141, 141, 3, 10)), np.zeros((141, 141, 3, 10))  # V by quarters in small and medium places
    state, room, count = np.zeros((6, 3, 10)), np.zeros((4, 40)), 0
    for n in range(len(starts) - 2, -1, -1):
        before, after = starts[n], starts[n + 1]
        length = after - before
        discount = DISCOUNT**length
        for small in range(before + 1):
            for medium in range(before + 1 - small):
                learned = small * p[B1, 0] + medium * p[B1, 1] + (before - small - medium) * p[B1, 2]
                for j in range(3):
                    pay = p[ALPHA, j] + wage(p, j, after / 4, (learned + length * p[B1, j]) / after)
                    state[IDLE, j, 0] -= state[WORK, j, 3]
                    for e in range(10):
                        flow = pay + p[SIGMA, j] * Z[e]
                        end = later[small + length * (j == 0), medium + length * (j == 1), j, e]
                        end = flow * RETIREMENT if after == starts[-1] else end
                        state[WORK, j, e] = flow * (1 - discount) / (1 - DISCOUNT) + discount * end
                    state[IDLE, j, 0] += state[WORK, j, 3]
                choose(p, state, before / 4, n > 0 and before - starts[n - 1] > 1, 1e-10, 500, room)
                now[small, medium] = state[END]
                count += 1
        later, now = now, later
    return state, count


def cpu_seconds(run: Callable[[], object], repeats: int) -> float:
    """The mean CPU time. The best wall time would flatter the shorter run on a busy machine."""
    start = time.process_time()
    for _ in range(repeats):
        run()
    return (time.process_time() - start) / repeats


def main() -> None:
    economy = preset("college")
    states, counts = zip(*(full_lattice(pack(economy, kind), STARTS) for kind in range(2)), strict=True)
    slow = cpu_seconds(lambda: [full_lattice(pack(economy, kind), STARTS) for kind in range(2)], 2)
    print(f"full lattice, {counts[0]:,} states a type: {slow:.2f} s")
    for nodes in (3, 5, 7):
        ours = np.array([policy.table[0, 0, WORK] for policy in solve(economy, nodes).policies])
        fast = cpu_seconds(partial(solve, economy, nodes), 200)
        error = np.abs(ours - np.array(states)[:, WORK]).max()
        print(f"{nodes} nodes: {1e3 * fast:.1f} ms, {slow / fast:.0f} times faster, error in W at entry {error:.0e}")


if __name__ == "__main__":
    main()
