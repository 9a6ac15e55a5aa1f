"""The compiled loops, each for one type of worker.

They share a file because numba's cache does not notice a change to a function in another. They index and never
allocate, which keeps compilation to a few seconds.

`p[row, j]` holds the parameters, by size class j. `table[n, node, kind, j, e]` holds the solution in period n at
match e; what does not depend on the match sits at e = 0.
"""

import math

import numpy as np
from numba import njit

from spatialmw.numerics.arrays import Floats, Ints

ROWS = (
    *("intercept", "learning", "reward", "curvature", "quadratic", "cubic", "match_sd", "amenity", "benefit"),
    *("job_offers", "unemployed_offers", "layoff", "moving_cost", "moving_cost_slope", "moving_cost_curve"),
    *("unemployment_sd", "switching_sd", "moving_sd", "noise_sd"),
)
B0, B1, THETA, PHI, B2, B3, SIGMA, ALPHA, BENEFIT, LAM, LAM_U, DELTA, C0, C1, C2, S_U, S_S, S_M, NOISE, R = range(20)
# W, V and U; then the chances of leaving for unemployment, of staying in the job, and of finding one in a month.
WORK, END, IDLE, LEAVE, STAY, FIND = range(6)
# How a row follows the last: 1 for a new job, plus 1 in another city, plus 2 by way of unemployment.
SAME_JOB, JOB_TO_JOB, JOB_TO_JOB_MOVE, VIA_UNEMPLOYMENT, VIA_UNEMPLOYMENT_MOVE = range(5)

DISCOUNT = 0.95**0.25
MONTHLY_DISCOUNT = DISCOUNT ** (1 / 3)
RETIREMENT = (1 - DISCOUNT**120) / (1 - DISCOUNT)
MATCHES = 10
Z = -2 + 2 / 3 * np.arange(MATCHES)
F = np.exp(-(Z**2) / 2) / np.exp(-(Z**2) / 2).sum()

_REACH, _STEPS = 32.0, 128
_NORMAL = np.array(
    [
        (math.erfc(-z / math.sqrt(2)) / 2, math.exp(-z * z / 2) / math.sqrt(2 * math.pi))
        for z in np.arange(-_REACH * _STEPS, _REACH * _STEPS + 1) / _STEPS
    ]
)

_OPTIONS = {"error_model": "numpy", "fastmath": {"contract", "reassoc", "arcp"}, "no_cfunc_wrapper": True}
compiled = njit(cache=True, **_OPTIONS)
inner = njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)


@inner
def _gain(gap: float, sd: float) -> tuple[float, float]:
    """E max(0, gap + sd Z) and Φ(gap/sd), from a Taylor step off a table: good to 1e-11, and faster than erf."""
    z = gap / sd
    z = (z if z < _REACH else _REACH) if z > -_REACH else -_REACH
    place = np.uint64((z + _REACH) * _STEPS + 0.5)
    at = place / _STEPS - _REACH
    d, density = z - at, _NORMAL[place, 1]
    second, third = at * at - 1, at * (at * at - 3)
    chance = _NORMAL[place, 0] + density * d * (1 - d * (at / 2 - d * (second / 6 - d * third / 24)))
    return gap * chance + sd * density * (1 - d * (at - d * (second / 2 - d * third / 6))), chance


@inner
def wage(p: Floats, j: int, years: float, mean_learning: float) -> float:
    """The log wage at a match of zero."""
    return p[B0, j] + years * (p[THETA, j] * mean_learning + years * (p[PHI, j] * p[B2, j] + years * p[B3, j]))


@inner
def _moving_cost(p: Floats, years: float) -> float:
    return p[C0, 0] + years * (p[C1, 0] + years * p[C2, 0])


@inner
def _search(p: Floats, state: Floats, j: int, held: float, cost: float, sd: float) -> tuple[float, float]:
    """The gain from offers to one who holds the value `held`, and the chance that he takes one, per unit of λ."""
    moving_sd = math.sqrt(sd * sd + p[S_M, 0] * p[S_M, 0])
    gain = chance = 0.0
    for source in range(4):  # the three classes of other cities, then his own city
        k, rate, less, spread = (
            (j, 1.0, held, sd) if source == 3 else (source, p[R + source, j], held + cost, moving_sd)
        )
        if rate > 0:
            for e in range(MATCHES):
                more, taken = _gain(state[WORK, k, e] - less, spread)
                gain += rate * F[e] * more
                chance += rate * F[e] * taken
    return gain, chance


@compiled
def choose(p: Floats, state: Floats, years: float, yearly: bool, tolerance: float, limit: int) -> tuple[int, float]:
    """Fill in one state from its W and a guess of U. Returns Newton's steps and its error."""
    cost, steps, error = _moving_cost(p, years), 0, 0.0
    for j in range(3):
        idle, step = state[IDLE, j, 0], 0
        while True:  # the equation is convex and falling in U, so Newton converges from anywhere
            gain, chance = _search(p, state, j, idle, cost, p[S_U, 0])
            gap = p[ALPHA, j] / 3 + p[BENEFIT, j] + MONTHLY_DISCOUNT * (idle + p[LAM_U, j] * gain) - idle
            if abs(gap) <= tolerance or step == limit:
                break
            idle += gap / (1 - MONTHLY_DISCOUNT * (1 - p[LAM_U, j] * chance))
            step += 1
        state[IDLE, j, 0], state[FIND, j, 0] = idle, p[LAM_U, j] * chance
        steps, error = step if step > steps else steps, abs(gap) if abs(gap) > error else error
        offers, layoff = p[LAM, j], p[DELTA, j]
        if yearly:
            none = 1 - offers * (1 + p[R, j] + p[R + 1, j] + p[R + 2, j])
            offers *= (1 + none) * (1 + none * none)
            layoff *= (2 - layoff) * (1 + (1 - layoff) * (1 - layoff))
        for e in range(MATCHES):
            gain, chance = _search(p, state, j, state[WORK, j, e], cost, p[S_S, 0])
            kept = state[WORK, j, e] + offers * gain
            option, quits = _gain(idle - kept, p[S_U, 0])
            state[END, j, e] = layoff * idle + (1 - layoff) * (kept + option)
            state[LEAVE, j, e] = layoff + (1 - layoff) * quits
            state[STAY, j, e] = (1 - state[LEAVE, j, e]) * (1 - offers * chance)
    return steps, error


@inner
def _weigh(nodes: Floats, point: float, weights: Floats) -> None:
    """Lagrange's weights."""
    for node in range(len(nodes)):
        top = bottom = 1.0
        for other in range(len(nodes)):
            if other != node:
                top *= point - nodes[other]
                bottom *= nodes[node] - nodes[other]
        weights[node] = top / bottom


@inner
def _read(table: Floats, weights: Floats, n: int, kind: int, j: int, e: int) -> float:
    total = 0.0
    for node in range(len(weights)):
        total += weights[node] * table[n, node, kind, j, e]
    return total


@compiled
def backwards(
    p: Floats, nodes: Floats, starts: Ints, table: Floats, weights: Floats, tolerance: float, limit: int
) -> tuple[int, float]:
    """Fill `table`. Period n runs from `starts[n]` to `starts[n + 1]` quarters of experience."""
    last, steps, error = len(starts) - 2, 0, 0.0
    for n in range(last, -1, -1):
        before, after = starts[n], starts[n + 1]
        discount = math.exp((after - before) * math.log(DISCOUNT))
        for node in range(len(nodes)):
            for j in range(3):
                learning = (before * nodes[node] + (after - before) * p[B1, j]) / after
                _weigh(nodes, learning, weights)
                for e in range(MATCHES):
                    flow = p[ALPHA, j] + wage(p, j, after / 4, learning) + p[SIGMA, j] * Z[e]
                    later = flow * RETIREMENT if n == last else _read(table, weights, n + 1, np.int64(END), j, e)
                    table[n, node, WORK, j, e] = flow * (1 - discount) / (1 - DISCOUNT) + discount * later
                near = n + 1 if node == 0 and n < last else n  # a solved state, for a guess of U - W
                known = node - 1 if node > 0 else 0
                table[n, node, IDLE, j, 0] = (
                    table[near, known, IDLE, j, 0] + table[n, node, WORK, j, 3] - table[near, known, WORK, j, 3]
                )
            yearly = n > 0 and before - starts[n - 1] > 1
            took, left = choose(p, table[n, node], before / 4, yearly, tolerance, limit)
            steps, error = took if took > steps else steps, left if left > error else error
    return steps, error


@inner
def _accepted(p: Floats, n: int, j: int, k: int, moves: bool, gap: float, sd: float) -> float:
    """The chance, per unit of λ and of f, of an offer from class k that is worth `gap` more and is taken."""
    if not moves:
        return _gain(gap, sd)[1]
    return p[R + k, j] * _gain(gap - _moving_cost(p, n / 4), math.sqrt(sd * sd + p[S_M, 0] * p[S_M, 0]))[1]


@compiled
def filter_matches(
    p: Floats, nodes: Floats, table: Floats, first: Floats, lengths: Ints, rows: Ints, wages: Floats, room: Floats
) -> None:
    """Each worker's log likelihood, into `room[3]`. `rows[worker, n]` is size, event and months."""
    weights, belief, mass = room[0, : len(nodes)], room[1], room[2]
    work, idle, leave, stay, find = np.int64(WORK), np.int64(IDLE), np.int64(LEAVE), np.int64(STAY), np.int64(FIND)
    for worker in range(len(lengths)):
        j, learned, total, likelihood = rows[worker, 0, 0], 0.0, 1.0, 0.0
        for n in range(lengths[worker]):
            k, event, months = rows[worker, n, 0], rows[worker, n, 1], rows[worker, n, 2]
            if n > 0:
                _weigh(nodes, learned / n, weights)
            if n == 0:
                for e in range(MATCHES):
                    belief[e] = first[k, e]
            elif event == SAME_JOB:
                for e in range(MATCHES):
                    belief[e] *= _read(table, weights, n, stay, j, e)
            else:
                moves, jobless = event % 2 == 0, event >= VIA_UNEMPLOYMENT
                left = 0.0
                for e in range(MATCHES):
                    leaves = _read(table, weights, n, leave, j, e)
                    left += belief[e] * leaves
                    mass[e], belief[e] = belief[e] * (1 - leaves) * p[LAM, j], 0.0
                    mass[MATCHES + e] = _read(table, weights, n, work, j, e)
                if jobless:  # one origin, in place of ten
                    waits = math.exp((months - 1) * math.log(1 - _read(table, weights, n, find, j, n - n)))
                    mass[0], mass[MATCHES] = left * waits * p[LAM_U, j], _read(table, weights, n, idle, j, n - n)
                sd = p[S_U, 0] if jobless else p[S_S, 0]
                for e in range(MATCHES):
                    offer = _read(table, weights, n, work, k, e)
                    for old in range(1 if jobless else MATCHES):
                        belief[e] += mass[old] * F[e] * _accepted(p, n, j, k, moves, offer - mass[MATCHES + old], sd)
            j, learned = k, learned + p[B1, k]
            seen = not math.isnan(wages[worker, n])
            if seen:
                residual = wages[worker, n] - wage(p, k, (n + 1) / 4, learned / (n + 1))
                for e in range(MATCHES):
                    noise = (residual - p[SIGMA, k] * Z[e]) / p[NOISE, k]
                    belief[e] *= math.exp(-noise * noise / 2) / (p[NOISE, k] * math.sqrt(2 * math.pi))
            if seen or event != SAME_JOB or n == lengths[worker] - 1:
                total = 0.0
                for e in range(MATCHES):
                    total += belief[e]
                if not total > 1e-300:
                    likelihood = -math.inf
                    break
                likelihood += math.log(total)
                for e in range(MATCHES):
                    belief[e] /= total
        room[3, worker] = likelihood


@compiled
def live(p: Floats, nodes: Floats, table: Floats, draws: Floats, rows: Ints, wages: Floats, room: Floats) -> None:
    """Continue each career from its first row. `rows[worker, n]` is size, event, months and match."""
    weights, running = room[0, : len(nodes)], room[1]
    work, idle, leave, stay, find = np.int64(WORK), np.int64(IDLE), np.int64(LEAVE), np.int64(STAY), np.int64(FIND)
    for worker in range(len(rows)):
        j, e, learned = rows[worker, 0, 0] + 0, rows[worker, 0, 3] + 0, 0.0
        for n in range(rows.shape[1]):
            if n > 0:
                _weigh(nodes, learned / n, weights)
            if n > 0 and draws[worker, n, 0] > _read(table, weights, n, stay, j, e):
                jobless = 1 - draws[worker, n, 0] < _read(table, weights, n, leave, j, e)
                held = _read(table, weights, n, idle, j, n - n) if jobless else _read(table, weights, n, work, j, e)
                sd, total = p[S_U, 0] if jobless else p[S_S, 0], 0.0
                for job in range(4 * MATCHES):
                    source, match = job // MATCHES, job % MATCHES
                    k = j if source == 3 else source
                    gap = _read(table, weights, n, work, k, match) - held
                    total += F[match] * _accepted(p, n, j, k, source < 3, gap, sd)
                    running[job] = total
                job = 0
                while job < 4 * MATCHES - 1 and running[job] <= draws[worker, n, 1] * total:
                    job += 1
                if jobless:
                    months = math.log(1 - draws[worker, n, 2]) / math.log1p(-_read(table, weights, n, find, j, n - n))
                    rows[worker, n, 2] = 1 + (int(months) if 0 <= months < 30_000 else 30_000)
                rows[worker, n, 1] = 1 + (job < 3 * MATCHES) + 2 * jobless
                j, e = job // MATCHES if job < 3 * MATCHES else j, job % MATCHES
            learned += p[B1, j]
            rows[worker, n, 0], rows[worker, n, 3] = j, e
            wages[worker, n] = wage(p, j, (n + 1) / 4, learned / (n + 1)) + p[SIGMA, j] * Z[e]
