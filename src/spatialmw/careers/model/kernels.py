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
OFFERS = 4 * MATCHES  # from other cities of the three classes, then from one's own
FEW_OFFERS = 16
Z = -2 + 2 / 3 * np.arange(MATCHES)
F = np.exp(-(Z**2) / 2) / np.exp(-(Z**2) / 2).sum()

UNDERFLOW = 37  # standard deviations, beyond which a normal density is no float

_REACH, _STEPS = 32.0, 128
_NORMAL = np.array(
    [
        (math.erfc(-z / math.sqrt(2)) / 2, math.exp(-z * z / 2) / math.sqrt(2 * math.pi))
        for z in np.arange(-_REACH * _STEPS, _REACH * _STEPS + 1) / _STEPS
    ]
)

_OPTIONS = {"error_model": "numpy", "fastmath": {"contract", "reassoc", "arcp"}, "no_cfunc_wrapper": True}
compiled = njit(cache=True, **_OPTIONS)
# A call that is not inlined reaches other machine code when fresh than when cached, and rounds differently.
inner = njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)


@inner
def _gain(gap: float, sd: float, z: float) -> tuple[float, float]:
    """E max(0, gap + sd Z) and Φ(z), for z = gap/sd. A Taylor step off a table is good to 1e-11, and beats erf."""
    z = z if z > -_REACH else -_REACH
    z = z if z < _REACH else _REACH
    nearest = np.int32((z + _REACH) * _STEPS + 0.5)
    place, at = np.uint32(nearest), nearest / _STEPS - _REACH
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
def _job_risks(p: Floats, j: int, yearly: bool) -> tuple[float, float]:
    """The chances in a period of a local offer and of a layoff."""
    offers, layoff = p[LAM, j], p[DELTA, j]
    if not yearly:
        return offers, layoff
    none = 1 - offers * (1 + p[R, j] + p[R + 1, j] + p[R + 2, j])
    return offers * (1 + none) * (1 + none * none), layoff * (2 - layoff) * (1 + (1 - layoff) * (1 - layoff))


@inner
def _list_offers(p: Floats, state: Floats, j: int, cost: float, sd: float, room: Floats) -> int:
    """Each offer's value, rate per unit of λ, spread and 1/spread, into `room`'s rows. Returns how many can come."""
    count = 0
    for source in range(4):
        k, rate, less = (j, 1.0, 0.0) if source == 3 else (source, p[R + source, j], cost)
        spread = sd if source == 3 else math.sqrt(sd * sd + p[S_M, 0] * p[S_M, 0])
        if rate > 0:
            for e in range(MATCHES):
                room[0, count], room[1, count] = state[WORK, k, e] - less, rate * F[e]
                room[2, count], room[3, count] = spread, 1 / spread
                count += 1
    for offer in range(count, OFFERS):
        room[1, offer] = 0.0
    return count


@inner
def _sum_offers(room: Floats, count: int, held: float) -> tuple[float, float]:
    gain = chance = 0.0
    for offer in range(count):
        gap = room[0, offer] - held
        more, taken = _gain(gap, room[2, offer], gap * room[3, offer])
        gain += room[1, offer] * more
        chance += room[1, offer] * taken
    return gain, chance


@inner
def _search(room: Floats, count: int, held: float) -> tuple[float, float]:
    """The gain from offers to one who holds the value `held`, and the chance that he takes one, per unit of λ.

    Rates past `count` are zero. A loop of known length is vectorised whole, which makes 16 offers faster than 10.
    """
    if count <= FEW_OFFERS:
        return _sum_offers(room, np.int64(FEW_OFFERS), held)
    return _sum_offers(room, np.int64(OFFERS), held)


@inner
def choose(
    p: Floats, state: Floats, years: float, yearly: bool, tolerance: float, limit: int, room: Floats
) -> tuple[int, float]:
    """Fill in one state from its W and a guess of U. Returns Newton's steps and its error."""
    cost, steps, error = _moving_cost(p, years), 0, 0.0
    for j in range(3):
        idle, step, count = state[IDLE, j, 0], 0, _list_offers(p, state, j, cost, p[S_U, 0], room)
        while True:  # the equation is convex and falling in U, so Newton converges from anywhere
            gain, chance = _search(room, count, idle)
            gap = p[ALPHA, j] / 3 + p[BENEFIT, j] + MONTHLY_DISCOUNT * (idle + p[LAM_U, j] * gain) - idle
            if abs(gap) <= tolerance or step == limit:
                break
            idle += gap / (1 - MONTHLY_DISCOUNT * (1 - p[LAM_U, j] * chance))
            step += 1
        state[IDLE, j, 0], state[FIND, j, 0] = idle, p[LAM_U, j] * chance
        steps, error = step if step > steps else steps, abs(gap) if abs(gap) > error else error
        (offers, layoff), count = _job_risks(p, j, yearly), _list_offers(p, state, j, cost, p[S_S, 0], room)
        for e in range(MATCHES):
            gain, chance = _search(room, count, state[WORK, j, e])
            kept = state[WORK, j, e] + offers * gain
            option, quits = _gain(idle - kept, p[S_U, 0], (idle - kept) / p[S_U, 0])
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
    p: Floats, nodes: Floats, starts: Ints, table: Floats, weights: Floats, room: Floats, tolerance: float, limit: int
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
            took, left = choose(p, table[n, node], before / 4, yearly, tolerance, limit, room)
            steps, error = took if took > steps else steps, left if left > error else error
    return steps, error


@compiled
def filter_matches(
    p: Floats, nodes: tuple, table: Floats, first: Floats, lengths: Ints, rows: Ints, wages: Floats, room: Floats
) -> None:
    """Each worker's log likelihood, into `room[7]`. `rows[worker, n]` is size, event and months.

    A job keeps its match, so its wages enter once, at its end, through their number, sum and sum of squares.
    `nodes` is a tuple, so that the compiler knows its length and unrolls the interpolation.
    """
    weights, belief, part = room[4, : len(nodes)], room[5], room[6]
    work, idle, leave, find = np.int64(WORK), np.int64(IDLE), np.int64(LEAVE), np.int64(FIND)
    for worker in range(len(lengths)):
        j, learned, likelihood, seen, errors, squares = rows[worker, 0, 0], 0.0, 0.0, 0.0, 0.0, 0.0
        for n in range(lengths[worker]):
            k, event, months = rows[worker, n, 0], rows[worker, n, 1], rows[worker, n, 2]
            if n > 0:
                _weigh(nodes, learned / n, weights)
            if n == 0:
                for e in range(MATCHES):
                    belief[e] = first[k, e]
            elif event == SAME_JOB:
                for e in range(MATCHES):
                    stays = 0.0
                    for node in range(len(nodes)):
                        stays += weights[node] * table[n, node, STAY, np.uint8(j), e]
                    belief[e] *= stays
            else:
                moves, jobless = event % 2 == 0, event >= VIA_UNEMPLOYMENT
                sd, rate, cost, left = p[S_U, 0] if jobless else p[S_S, 0], 1.0, 0.0, 0.0
                if moves:
                    sd, rate, cost = math.sqrt(sd * sd + p[S_M, 0] * p[S_M, 0]), p[R + k, j], _moving_cost(p, n / 4)
                for e in range(MATCHES):  # `_search` sums over what he may have held, so values change sign
                    leaves = _read(table, weights, n, leave, j, e)
                    left += belief[e] * leaves
                    room[0, e] = -_read(table, weights, n, idle if jobless else work, j, e)
                    room[1, e], room[2, e], room[3, e] = belief[e] * (1 - leaves) * p[LAM, j], sd, 1 / sd
                if jobless:  # one origin, in place of ten
                    waits = math.exp((months - 1) * math.log(1 - _read(table, weights, n, find, j, n - n)))
                    room[1, 0] = left * waits * p[LAM_U, j]
                for e in range(MATCHES):
                    offer = _read(table, weights, n, work, k, e) - cost
                    taken = (
                        _sum_offers(room, np.int64(1), -offer) if jobless else _search(room, np.int64(MATCHES), -offer)
                    )
                    belief[e] = rate * F[e] * taken[1]
            j, learned = k, learned + p[B1, k]
            if not math.isnan(wages[worker, n]):
                error = (wages[worker, n] - wage(p, k, (n + 1) / 4, learned / (n + 1))) / p[NOISE, k]
                seen, errors, squares = seen + 1, errors + error, squares + error * error
                if abs(error) > UNDERFLOW + Z[-1] * p[SIGMA, k] / p[NOISE, k]:
                    likelihood = -math.inf
            if n == lengths[worker] - 1 or rows[worker, n + 1, 1] != SAME_JOB:
                step, peak, total = p[SIGMA, k] / p[NOISE, k], -math.inf, 0.0
                for e in range(MATCHES):
                    part[e] = step * Z[e] * (errors - seen * step * Z[e] / 2)
                    peak = part[e] if part[e] > peak else peak
                for e in range(MATCHES):
                    belief[e] *= math.exp(part[e] - peak)
                    total += belief[e]
                if not total > 1e-300:
                    likelihood = -math.inf
                    break
                likelihood += (
                    math.log(total) + peak - squares / 2 - seen * math.log(p[NOISE, k] * math.sqrt(2 * math.pi))
                )
                seen = errors = squares = 0.0
                for e in range(MATCHES):
                    belief[e] /= total
        room[7, worker] = likelihood


@compiled
def live(
    p: Floats,
    nodes: Floats,
    table: Floats,
    safe: Floats,
    draws: Floats,
    workers: Ints,
    rows: Ints,
    wages: Floats,
    room: Floats,
) -> None:
    """Continue the careers of `workers` from their first rows. `rows[worker, n]` is size, event, months and match.

    `safe[n, j, e]` is a floor under the chance of staying, which spares most quarters the interpolation.
    """
    weights, running = room[0, : len(nodes)], room[1]
    work, idle, leave, stay, find = np.int64(WORK), np.int64(IDLE), np.int64(LEAVE), np.int64(STAY), np.int64(FIND)
    for place in range(len(workers)):
        worker = workers[place]
        j, e, learned = rows[worker, 0, 0] + 0, rows[worker, 0, 3] + 0, 0.0
        for n in range(rows.shape[1]):
            unsure = n > 0 and draws[worker, n, 0] > safe[n, j, e]
            if unsure:
                _weigh(nodes, learned / n, weights)
            if unsure and draws[worker, n, 0] > _read(table, weights, n, stay, j, e):
                jobless = 1 - draws[worker, n, 0] < _read(table, weights, n, leave, j, e)
                held = _read(table, weights, n, idle if jobless else work, j, 0 if jobless else e)
                sd, total = p[S_U, 0] if jobless else p[S_S, 0], 0.0
                for source in range(4):
                    k, rate = (j, 1.0) if source == 3 else (source, p[R + source, j])
                    less = held if source == 3 else held + _moving_cost(p, n / 4)
                    spread = sd if source == 3 else math.sqrt(sd * sd + p[S_M, 0] * p[S_M, 0])
                    for match in range(MATCHES):
                        if rate > 0:
                            gap = _read(table, weights, n, work, k, match) - less
                            total += rate * F[match] * _gain(gap, spread, gap / spread)[1]
                        running[source * MATCHES + match] = total
                job = 0
                while job < OFFERS - 1 and running[job] <= draws[worker, n, 1] * total:
                    job += 1
                if jobless:
                    months = math.log(1 - draws[worker, n, 2]) / math.log1p(-_read(table, weights, n, find, j, n - n))
                    rows[worker, n, 2] = 1 + (int(months) if 0 <= months < 30_000 else 30_000)
                rows[worker, n, 1] = 1 + (job < 3 * MATCHES) + 2 * jobless
                j, e = job // MATCHES if job < 3 * MATCHES else j, job % MATCHES
            learned += p[B1, j]
            rows[worker, n, 0], rows[worker, n, 3] = j, e
            wages[worker, n] = wage(p, j, (n + 1) / 4, learned / (n + 1)) + p[SIGMA, j] * Z[e]
