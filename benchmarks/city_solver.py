"""The city solver against the paper's nested damped iteration (appendix E.2, corrected), on a simulated zone.

The baseline is vectorised, and gets the best pair of damping weights from a grid.
"""

from itertools import product
from types import SimpleNamespace

import numpy as np

from benchmarks.timing import best_seconds
from spatialmw.city import Parameters, Shock, Solver, build_economy, solve_changes
from tests.city.zones import make_zone, values

TOLERANCE = 1e-10
RISE = 5
WEIGHTS = (0.5, 0.3, 0.2, 0.15, 0.1, 0.05)


def nested_iteration(zone: SimpleNamespace, outer: float, inner: float, warm: bool) -> tuple[np.ndarray, int] | None:
    """New employment and the number of rounds; None if it does not converge. σ = 2, η = 0.5, h = 0.4, ζ = 0.

    The paper restarts the inner loop from a mark-up of zero in every round; `warm` keeps the last one instead.
    """
    wage = zone.wage.copy()
    wage[0, 0] *= 1 + RISE / 100
    jobs, finding0 = zone.seekers.sum(axis=1) * zone.rho, zone.rho / (1 - zone.rho)
    markup_per_finding = 0.025 * jobs.sum(axis=1, keepdims=True) / (finding0 * jobs).sum(axis=1, keepdims=True)
    cost0 = zone.wage * (1 + markup_per_finding * finding0)
    share = cost0 * jobs / (cost0 * jobs).sum(axis=0)
    utility0 = zone.income / (1 + zone.rho[:, None] * zone.kappa)
    spending0, total = (zone.seekers * zone.income).sum(axis=(0, 2)), zone.seekers.sum(axis=(1, 2), keepdims=True)

    seekers, finding, markup = zone.seekers, finding0, markup_per_finding * finding0
    for rounds in range(1, 1500):
        rho = (finding / (1 + finding))[:, None]
        income = rho * wage[:, None] + (1 - rho) * zone.benefit[:, :, None]
        rent = (seekers * income).sum(axis=(0, 2)) / spending0
        psi = zone.seekers * (income / (1 + rho * zone.kappa) / utility0 / rent[:, None] ** 0.4) ** zone.epsilon
        new_seekers = total * psi / psi.sum(axis=(1, 2), keepdims=True)
        searching = new_seekers.sum(axis=1)

        markup = markup if warm else np.zeros_like(markup)
        for _ in range(1000):
            cost = wage * (1 + markup) / cost0
            demand = jobs * (cost * (share / cost).sum(axis=0)) ** -2
            new_finding = demand / np.maximum(searching - demand, 0.002 * searching)
            gap = markup_per_finding * new_finding - markup
            markup = markup + inner * gap
            if np.abs(gap).max() < TOLERANCE / 100:
                break
        else:
            return None

        if max(np.abs(new_finding / finding - 1).max(), np.abs(new_seekers / seekers - 1).max()) < TOLERANCE:
            return demand, rounds
        seekers, finding = seekers + outer * (new_seekers - seekers), finding + outer * (new_finding - finding)
    return None


def main() -> None:
    zone = make_zone(40, epsilon=12, noise=0.3)
    economy, parameters = build_economy(**zone.tables), Parameters(epsilon=zone.epsilon)
    shocks, solver = [Shock(variable="minimum_wage", where=zone.ids[:1], percent=RISE)], Solver(tolerance=TOLERANCE)
    result = solve_changes(economy, parameters, shocks, solver=solver)
    ours = best_seconds(lambda: solve_changes(economy, parameters, shocks, solver=solver), 50)
    print(f"40 simulated locations, +{RISE}% in one, tolerance {TOLERANCE:g}")
    print(f"spatialmw: {1000 * ours:.1f} ms, {result.convergence.iterations} Newton steps")
    for warm, label in ((False, "the paper's iteration"), (True, "the same with a warm inner loop")):
        timed = []
        for weights in product(WEIGHTS, repeat=2):
            if answer := nested_iteration(zone, *weights, warm):
                timed.append(
                    (best_seconds(lambda w=weights, k=warm: nested_iteration(zone, *w, k), 3), weights, answer)
                )
        seconds, weights, (employment, rounds) = min(timed, key=lambda run: run[0])
        gap = np.abs(employment / values(result.tidy(), "employment") - 1).max()
        print(
            f"{label}: {1000 * seconds:.0f} ms, {rounds} rounds at weights {weights}, {seconds / ours:.0f} times as "
            f"long; {len(timed)} of {len(WEIGHTS) ** 2} weights converge; answers differ by {gap:.0e}"
        )


if __name__ == "__main__":
    main()
